(* Raising into a stored continuation spends it. *)
effect Wait = sig val wait : unit -> int end

let () =
  let ways = ref None in
  (try (try print_int (wait ()) with Exit -> print_endline "cancelled") with effect wait (), k, abort -> ways := Some (k, abort));
  let k, abort = Option.get !ways in
  abort Exit;
  try k 1 with Effect.Continuation_already_resumed -> print_endline "spent"
