(** Effect handlers on the runtime's fibers. The compiler calls these for handler syntax, checked or not. *)

type 'a operation = ..

(** A suspended computation that waits for an ['a], and whose handler then gives a ['b]. *)
type ('a, 'b) continuation

exception Already_resumed

(** Makes the exception that [perform] raises when no handler takes its operation. *)
val unhandled : (Obj.t operation -> exn) ref

val perform : 'a operation -> 'a

(** [handle body on_value on_exception on_effect] runs [body] on a new fiber. *)
val handle :
  (unit -> 'a) -> ('a -> 'b) -> (exn -> 'b) -> ('c operation -> ('c, 'b) continuation -> 'b) -> 'b

val continue : ('a, 'b) continuation -> 'a -> 'b
val discontinue : ('a, 'b) continuation -> exn -> 'b

(** Passes an operation to the next handler out, and resumes with what comes of it. *)
val forward : 'a operation -> ('a, 'b) continuation -> 'b

(** A computation that has not started, and has no handler yet. *)
val suspended : ('a -> 'b) -> ('a, 'b) continuation

(** Takes over a continuation, which counts as resuming it, and gives it another handler. *)
val rehandle :
  ('a, 'b) continuation ->
  ('r -> 'c) ->
  (exn -> 'c) ->
  ('d operation -> ('d, 'c) continuation -> 'c) ->
  ('a, 'c) continuation
