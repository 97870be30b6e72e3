(** Backtraces, beneath [Printexc]. A program that is built with [-g] always holds this module. *)

type location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}

type slot = { is_raise : bool; name : string; location : location }

(** From the innermost place outwards. *)
type t = int array

(** Whether the program has asked for backtraces, or [OCAMLRUNPARAM] has. *)
val is_wanted : unit -> bool

val want : bool -> unit

(** That of the latest exception, or none if they are not wanted. *)
val latest : unit -> t

(** Makes this the backtrace of the exception, for a raise that continues it. *)
val restore : exn -> t -> unit

val slot : int -> slot

(** The line for a slot at this position of a backtrace. *)
val line : int -> slot -> string

val text : t -> string

(** Has an uncaught exception reported by this function, which is given its backtrace. *)
val report_with : (exn -> t -> unit) -> unit
