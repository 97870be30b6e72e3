(* C marshals into its own memory, makes exceptions without raising them, and swaps a field. *)
external through_block : 'a -> int -> 'a = "through_block"
external through_malloc : 'a -> 'a = "through_malloc"
external exceptions : unit -> exn array = "exceptions"
external swap_item : 'a array -> int -> 'a -> 'a -> bool = "swap_item"

let () =
  let sample = (List.init 50 string_of_int, 2.5, [| Some 1L |]) in
  Printf.printf "%b %b\n" (through_block sample 4096 = sample) (through_malloc sample = sample);
  (try ignore (through_block sample 30) with Failure why -> print_endline why);
  let table = through_malloc (Hashtbl.of_seq (Seq.init 40 (fun n -> (n, n * n)))) in
  Printf.printf "%d\n" (Hashtbl.find table 39);
  Array.iter (fun error -> print_endline (Printexc.to_string error)) (exceptions ())

let () =
  let items = Array.make 2 (ref 0) in
  Gc.minor ();
  let first = swap_item items 1 items.(1) (ref 7) and second = swap_item items 0 (ref 0) (ref 8) in
  Gc.full_major ();
  Printf.printf "%b %b %d %d\n" first second !(items.(0)) !(items.(1))
