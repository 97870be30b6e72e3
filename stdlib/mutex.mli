(** Locks, in a program that has one thread. Nothing ever waits for one. *)

type t

val create : unit -> t

(** Raises [Sys_error] if the lock is held, since its holder is the caller. *)
val lock : t -> unit

(** Takes the lock if it is free, and says whether it was. *)
val try_lock : t -> bool

(** Raises [Sys_error] if the lock is free. *)
val unlock : t -> unit

(** Runs the function with the lock held, and frees it however the function ends. *)
val protect : t -> (unit -> 'a) -> 'a
