(** Threads. Those of one domain take turns; the next runs when one waits, and otherwise within 50 ms. *)

type t

(** Applies the function in a new thread of this domain. Raises [Sys_error] if the system has no room for one. *)
val create : ('a -> 'b) -> 'a -> t

val self : unit -> t

(** No two threads of a run have the same. *)
val id : t -> int

(** Ends the thread that does not catch it, quietly. *)
exception Exit

(** Raises [Exit]. *)
val exit : unit -> unit

(** Sleeps for so many seconds. *)
val delay : float -> unit

(** Waits for the thread to end. *)
val join : t -> unit

(** Lets the domain's other threads have their turn first. *)
val yield : unit -> unit

(** Whether the descriptor is ready within so many seconds. *)
val wait_timed_read : Unix.file_descr -> float -> bool
val wait_timed_write : Unix.file_descr -> float -> bool

(** [Unix.select]. *)
val select :
  Unix.file_descr list -> Unix.file_descr list -> Unix.file_descr list -> float ->
  Unix.file_descr list * Unix.file_descr list * Unix.file_descr list

(** [Unix.waitpid []]. *)
val wait_pid : int -> int * Unix.process_status

(** Changes which signals this thread blocks, and gives those before. A new thread starts with its parent's. *)
val sigmask : Unix.sigprocmask_command -> int list -> int list

(** Waits for one of these signals, which every thread should block, and gives it without running a handler. *)
val wait_signal : int list -> int

(** Reports the exception on standard error. *)
val default_uncaught_exception_handler : exn -> unit

(** What a thread does with an exception that escapes its function. *)
val set_uncaught_exception_handler : (exn -> unit) -> unit
