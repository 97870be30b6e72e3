(* A fiber's calls go on into those of whoever resumed it, and a continuation keeps its own. *)
type _ Effect.t += Pause : unit Effect.t

let describe label trace =
  let slots = Option.value (Printexc.backtrace_slots trace) ~default:[||] in
  let line slot =
    match Printexc.Slot.location slot with
    | Some at when Filename.basename at.filename = "call_stack_of_fibers.ml" -> Some (string_of_int at.line_number)
    | _ -> None
  in
  print_endline (String.concat " " (label :: List.filter_map line (Array.to_list slots)))

let pause () = Effect.perform Pause; describe "resumed" (Printexc.get_callstack 100); 1
let body () = 1 + pause ()
let waiting : (unit, int) Effect.Deep.continuation option ref = ref None

let start () =
  let effc (type a) (operation : a Effect.t) =
    match operation with
    | Pause -> Some (fun (k : (a, int) Effect.Deep.continuation) -> waiting := Some k; 0)
    | _ -> None
  in
  Effect.Deep.try_with body () { effc }

let finish k = 1 + Effect.Deep.continue k ()

let () =
  ignore (start ());
  let k = Option.get !waiting in
  Gc.full_major ();
  describe "waiting" (Effect.Deep.get_callstack k 100);
  Printf.printf "%d\n" (finish k);
  try describe "spent" (Effect.Deep.get_callstack k 100)
  with Effect.Continuation_already_resumed -> print_endline "spent"
