(** Effect handlers on the runtime's fibers. The compiler calls these for handler syntax, checked or not. *)

exception Unhandled : 'a eff -> exn
exception Continuation_already_resumed

val perform : 'a eff -> 'a

(** [handle body on_value on_exception on_effect] runs [body] on a new fiber. *)
val handle : (unit -> 'a) -> ('a -> 'b) -> (exn -> 'b) -> ('c eff -> ('c, 'b) continuation -> 'b) -> 'b

val continue : ('a, 'b) continuation -> 'a -> 'b
val discontinue : ('a, 'b) continuation -> exn -> 'b

(** Passes an operation to the next handler out, and resumes with whatever comes of it. *)
val forward : 'a eff -> ('a, 'b) continuation -> 'b

(** Resumes with whatever comes of the function. *)
val relay : (unit -> 'a) -> ('a, 'b) continuation -> 'b

(** A computation that has not started. It must be given a handler before it is resumed. *)
val suspended : ('a -> 'b) -> ('a, 'c) continuation

(** Takes over a continuation, which counts as resuming it, and gives it another handler. *)
val rehandle :
  ('a, 'b) continuation -> ('r -> 'c) -> (exn -> 'c) -> ('d eff -> ('d, 'c) continuation -> 'c) -> ('a, 'c) continuation

(** A backtrace of at most so many of a continuation's calls. It must not have been resumed. *)
val calls : ('a, 'b) continuation -> int -> int array
