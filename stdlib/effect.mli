(** Effect handlers that the type checker does not track. *)

(** An operation that gives an ['a]. Declare one with [type _ Effect.t += ...]. *)
type 'a t = 'a eff = ..

(** Raised where the operation was performed, if no handler takes it. *)
exception Unhandled : 'a t -> exn

(** A continuation can be resumed only once. *)
exception Continuation_already_resumed

(** Suspends the computation up to the innermost handler that takes the operation. *)
external perform : 'a t -> 'a = "%perform"

(** Handlers that stay in place when their computation is resumed. *)
module Deep : sig
  type nonrec ('a, 'b) continuation = ('a, 'b) continuation

  (** Resumes, with [perform] giving this value. *)
  val continue : ('a, 'b) continuation -> 'a -> 'b

  (** Resumes, with [perform] raising this exception. *)
  val discontinue : ('a, 'b) continuation -> exn -> 'b

  (** As [discontinue], since no backtrace is kept. *)
  val discontinue_with_backtrace : ('a, 'b) continuation -> exn -> Printexc.raw_backtrace -> 'b

  (** What to do with a result, an exception, and an operation; [None] passes that outwards. *)
  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'b) continuation -> 'b) option;
  }

  (** Applies the function under the handler. *)
  val match_with : ('c -> 'a) -> 'c -> ('a, 'b) handler -> 'b

  type 'a effect_handler = { effc : 'b. 'b t -> (('b, 'a) continuation -> 'a) option }

  (** As [match_with], letting results and exceptions through. *)
  val try_with : ('b -> 'a) -> 'b -> 'a effect_handler -> 'a

  (** At most so many of the calls that the continuation will return to. *)
  val get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace
end

(** Handlers that serve one operation, so that each resumption names the next. *)
module Shallow : sig
  type ('a, 'b) continuation

  (** The function as a computation that waits for its argument. *)
  val fiber : ('a -> 'b) -> ('a, 'b) continuation

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'a) continuation -> 'b) option;
  }

  (** Resumes with a value, under this handler. *)
  val continue_with : ('c, 'a) continuation -> 'c -> ('a, 'b) handler -> 'b

  (** Resumes with an exception, under this handler. *)
  val discontinue_with : ('c, 'a) continuation -> exn -> ('a, 'b) handler -> 'b

  (** As [discontinue_with], since no backtrace is kept. *)
  val discontinue_with_backtrace :
    ('a, 'b) continuation -> exn -> Printexc.raw_backtrace -> ('b, 'c) handler -> 'c

  (** At most so many of the calls that the continuation will return to. *)
  val get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace
end
