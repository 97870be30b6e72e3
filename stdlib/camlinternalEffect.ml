(* Whoever resumes a fiber waits for it in [drive], and then runs its handler. So a continuation is
   always one fiber: an operation that is passed outwards leaves the inner fiber waiting on the stack
   of the outer one. *)

exception Unhandled : 'a eff -> exn
exception Continuation_already_resumed

type fiber
type any = Obj.t

type event = Performed of any eff | Returned of any | Raised of exn
type reply = Value of any | Exception of exn | No_handler

type handler = { on_value : any -> any; on_exception : exn -> any; on_effect : any eff -> suspension -> any }
and suspension = { mutable fiber : fiber; handler : handler }

external create : (unit -> reply) -> fiber = "mlc_fiber_create"
external release : fiber -> unit = "mlc_fiber_release" [@@noalloc]
external resume : fiber -> reply -> event = "mlc_fiber_resume"
external yield : event -> reply -> reply = "mlc_fiber_yield"
external calls_of : fiber -> int -> int array = "mlc_fiber_calls"
external cast : 'a -> 'b = "%identity"
external raise_again : exn -> 'a = "%reraise"
external exchange : suspension -> fiber -> fiber = "%atomic_exchange"

let spent : fiber = cast 0

let take (k : suspension) : fiber =
  let fiber = exchange k spent in
  if Obj.is_int (Obj.repr fiber) then raise Continuation_already_resumed;
  fiber

let drive (fiber : fiber) (handler : handler) (reply : reply) : any =
  match resume fiber reply with
  | Performed operation -> handler.on_effect operation { fiber; handler }
  | Returned value -> release fiber; handler.on_value value
  | Raised error -> release fiber; handler.on_exception error

let answer k (reply : reply) =
  let k : suspension = cast k in
  cast (drive (take k) k.handler reply)

let[@inline] perform (operation : 'a eff) : 'a =
  match yield (Performed (cast operation)) No_handler with
  | Value value -> cast value
  | Exception error -> raise_again error
  | No_handler -> raise (Unhandled operation)

let continue k value = answer k (Value (cast value))
let discontinue k error = answer k (Exception error)
let forward operation k = answer k (yield (Performed (cast operation)) No_handler)
let relay perform k = match perform () with value -> continue k value | exception error -> discontinue k error

let start (body : unit -> 'a) : fiber =
  create (fun () ->
    yield (match body () with value -> Returned (cast value) | exception error -> Raised error) No_handler)

let handler on_value on_exception on_effect : handler =
  { on_value = cast on_value; on_exception = cast on_exception; on_effect = cast on_effect }

let handle body on_value on_exception on_effect =
  cast (drive (start body) (handler on_value on_exception on_effect) No_handler)

type 'a eff += First_argument : any eff

let suspended body =
  let fiber = start (fun () -> body (cast (perform First_argument))) in
  ignore (resume fiber No_handler : event);
  cast { fiber; handler = handler (fun value -> value) raise forward }

let rehandle k on_value on_exception on_effect =
  cast { fiber = take (cast k); handler = handler on_value on_exception on_effect }

(* The fiber is taken meanwhile, so that no other domain runs it. *)
let calls k depth =
  let k : suspension = cast k in
  let fiber = take k in
  let sites = calls_of fiber depth in
  k.fiber <- fiber;
  sites

(* These are known to programs by their names in [Effect]. *)
let () =
  let describe = function
    | Unhandled operation -> Some ("Stdlib.Effect.Unhandled(" ^ CamlinternalExit.plain (cast operation) ^ ")")
    | Continuation_already_resumed -> Some "Stdlib.Effect.Continuation_already_resumed"
    | _ -> None
  in
  CamlinternalExit.printers := describe :: !CamlinternalExit.printers
