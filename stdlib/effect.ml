module Fiber = CamlinternalEffect

type 'a t = 'a eff = ..

exception Unhandled = Fiber.Unhandled
exception Continuation_already_resumed = Fiber.Continuation_already_resumed

external perform : 'a t -> 'a = "%perform"

(* The exception, now the one that the backtrace is of. *)
let traced error trace = try Printexc.raise_with_backtrace error trace with error -> error

module Deep = struct
  type nonrec ('a, 'b) continuation = ('a, 'b) continuation

  let continue = Fiber.continue
  let discontinue = Fiber.discontinue
  let discontinue_with_backtrace k error trace = discontinue k (traced error trace)

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'b) continuation -> 'b) option;
  }

  let[@inline] dispatch choose operation k =
    match choose operation with Some case -> case k | None -> Fiber.forward operation k

  let match_with body argument { retc; exnc; effc } =
    Fiber.handle (fun () -> body argument) retc exnc (fun operation k -> dispatch effc operation k)

  type 'a effect_handler = { effc : 'b. 'b t -> (('b, 'a) continuation -> 'a) option }

  let try_with body argument { effc } =
    Fiber.handle (fun () -> body argument) (fun value -> value) raise (fun operation k -> dispatch effc operation k)

  external as_backtrace : int array -> Printexc.raw_backtrace = "%identity"

  let get_callstack k depth = as_backtrace (Fiber.calls k depth)
end

module Shallow = struct
  (* The second parameter is what the computation gives, not what its last handler did. *)
  type ('a, 'b) continuation = ('a, 'b) Deep.continuation

  external without_handler : ('a, 'b) continuation -> ('a, 'c) continuation = "%identity"

  let fiber (body : 'a -> 'b) : ('a, 'b) continuation = Fiber.suspended body

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'a) continuation -> 'b) option;
  }

  let under (k : ('c, 'a) continuation) ({ retc; exnc; effc } : ('a, 'b) handler) : ('c, 'b) continuation =
    Fiber.rehandle k retc exnc (fun operation k ->
        match effc operation with Some case -> case (without_handler k) | None -> Fiber.forward operation k)

  let continue_with k value handler = Fiber.continue (under k handler) value
  let discontinue_with k error handler = Fiber.discontinue (under k handler) error
  let discontinue_with_backtrace k error trace handler = discontinue_with k (traced error trace) handler
  let get_callstack = Deep.get_callstack
end
