(* A backtrace goes with its exception from another domain into a continuation. *)
type _ Effect.t += Wait : unit Effect.t

let[@inline never] origin () = ignore (failwith "here"); print_string ""

let show what work =
  try work ()
  with Failure _ ->
    let slots = Option.get (Printexc.backtrace_slots (Printexc.get_raw_backtrace ())) in
    Printf.printf "%s: %s\n" what (Option.get (Printexc.Slot.name slots.(1)))

let () =
  Printexc.record_backtrace true;
  let run work = Domain.join (Domain.spawn (fun () -> Printexc.record_backtrace true; work ())) in
  let error, trace = run (fun () -> try origin (); assert false with error -> (error, Printexc.get_raw_backtrace ())) in
  show "discontinued" (fun () ->
      try Effect.perform Wait with effect Wait, k -> Effect.Deep.discontinue_with_backtrace k error trace)
