(* Many suspended fibers, deep recursion on one, and continuations that are dropped. *)
open Effect.Deep

type _ Effect.t += Pause : int -> int Effect.t

let rec depth n = if n = 0 then Effect.perform (Pause 0) else 1 + depth (n - 1)
let rec forever n = 1 + forever (n + 1)

let () =
  let waiting = Queue.create () and total = ref 0 in
  for i = 1 to 100_000 do
    match let text = string_of_int i in let n = Effect.perform (Pause i) in n + String.length (Printf.sprintf "%s%.1f" text 0.5) with
    | n -> total := !total + n
    | effect Pause n, k -> Queue.push (fun () -> continue k n) waiting
  done;
  Gc.full_major ();
  Queue.iter (fun resume -> resume ()) waiting;
  Printf.printf "%d\n" !total;
  Printf.printf "%d\n" (try depth 1_000_000 with effect Pause _, k -> Gc.full_major (); continue k 5);
  for i = 1 to 1_000_000 do total := try Effect.perform (Pause i) with effect Pause n, _ -> n done;
  Printf.printf "%d\n" !total;
  print_endline (try (try string_of_int (forever 0) with Stack_overflow -> "overflow") with effect Pause _, _ -> "")

(* The remembered set grows inside a C primitive that a fiber called. *)
let () =
  let old = Array.make 50_000 [] in
  Gc.minor ();
  (try Array.fill old 0 50_000 [ Sys.opaque_identity 3 ] with effect Pause _, _ -> ());
  Gc.minor ();
  Printf.printf "%d\n" (Array.fold_left (List.fold_left ( + )) 0 old)
