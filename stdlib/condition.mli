(** Waiting, with a mutex, for another thread to say that something has changed. *)

type t

val create : unit -> t

(** Frees the mutex, sleeps, and takes the mutex again. It may return with no signal, so test the condition in a loop.
    Raises [Sys_error] unless this thread holds the mutex. *)
val wait : t -> Mutex.t -> unit

(** Wakes the thread that has waited longest, if there is one. *)
val signal : t -> unit

(** Wakes all that are waiting. *)
val broadcast : t -> unit
