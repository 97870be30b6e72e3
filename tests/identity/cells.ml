(* A number in a top-level cell keeps its box where the program compares it. *)
let long = Atomic.make 0L and pair = Atomic.make (0, 0.)
let rec update cell f = let seen = Atomic.get cell in if not (Atomic.compare_and_set cell seen (f seen)) then failwith "lost"
module M = Map.Make (Int)
let () =
  for i = 1 to 10 do
    update long (Int64.add (Int64.of_int i));
    update pair (fun (n, x) -> (n + 1, x +. float i))
  done;
  Printf.printf "%Ld %g\n" (Atomic.get long) (snd (Atomic.get pair));
  let m = M.singleton 1 (Sys.opaque_identity (1, 2)) in
  let same = M.update 1 (Option.map (fun ((a, b) as old) -> if a > 5 then (b, a) else old)) m in
  Printf.printf "%b\n" (same == m)
