(** Locks, for threads and domains. *)

type t

val create : unit -> t

(** Waits until the lock is free, and takes it. Raises [Sys_error] if this thread holds it. *)
val lock : t -> unit

(** Takes the lock if it is free, and says whether it was. *)
val try_lock : t -> bool

(** Raises [Sys_error] unless this thread holds the lock. *)
val unlock : t -> unit

(** Runs the function with the lock held, and frees it however the function ends. *)
val protect : t -> (unit -> 'a) -> 'a
