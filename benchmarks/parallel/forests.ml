(* Domains build and walk search trees, and the latest eight are kept, so much survives and both collections work. *)
module Tree = Map.Make (Int)

let domains = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 2
let jobs = 160

let build seed =
  let rec add tree key left =
    if left = 0 then tree
    else add (Tree.add key (left, seed) tree) (((key * 1103515245) + 12345) land 0xFFFFFF) (left - 1)
  in
  add Tree.empty seed 40_000

let work first () =
  let kept = Array.make (max 1 (8 / domains)) Tree.empty and sum = ref 0 in
  for job = 0 to jobs - 1 do
    if job mod domains = first then begin
      let tree = build job in
      kept.(job / domains mod Array.length kept) <- tree;
      sum := Tree.fold (fun key (order, seed) sum -> sum + ((key lxor order) mod (seed + 7))) tree !sum
    end
  done;
  assert (not (Array.exists Tree.is_empty kept));
  !sum

let () =
  let others = List.init (domains - 1) (fun id -> Domain.spawn (work (id + 1))) in
  let own = work 0 () in
  Printf.printf "checksum %d\n" (List.fold_left (fun sum other -> sum + Domain.join other) own others)
