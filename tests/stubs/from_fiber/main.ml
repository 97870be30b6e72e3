(* A stub that is called on a fiber raises and calls back. No effect crosses it, and the fiber's values survive. *)
external through : (int -> int) -> int -> int = "through"

type _ Effect.t += Ask : int Effect.t

let answer (n : int) body = try body () with effect Ask, k -> Effect.Deep.continue k n

let rec nest depth =
  let mine = string_of_int depth in
  let inner = if depth = 0 then (Gc.compact (); 0) else answer depth (fun () -> through nest (depth - 1) + Effect.perform Ask) in
  inner + String.length mine

let () =
  Printf.printf "%d\n" (nest 20);
  print_int (answer 1 (fun () -> try through (fun _ -> Effect.perform Ask) 0 with Effect.Unhandled _ -> Effect.perform Ask));
  print_int (answer 2 (fun () -> try through succ (-1) with Invalid_argument _ -> Effect.perform Ask))
