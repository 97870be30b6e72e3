(** Remembers where the latest exception was raised, and adds that to the report of an uncaught one.
    Only programs built with [-g] hold this module; the compiler calls it before each raise. *)

val raised : exn -> string -> unit

(** As {!raised}, but the earlier place stays if this is the exception that was raised last. *)
val raised_again : exn -> string -> unit

(** The exception has come out of the program's call of the library at this place. The innermost such call is kept. *)
val passed : exn -> string -> unit
