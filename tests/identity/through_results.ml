(* What a function both keeps and returns is one block, also inside an option or a pair. *)
type node = { id : int; weight : int }
module Table = Weak.Make (struct type t = node let equal = ( = ) let hash = Hashtbl.hash end)
let table = Table.create 8 and last = ref (0, 0) and latest = ref [] and n = Array.length Sys.argv
let[@inline never] intern id = let node = { id; weight = 2 * id } in Table.add table node; node
let[@inline never] note a = let pair = (a, a + 1) in last := pair; if a > 0 then Some pair else None
let[@inline never] noted a = match note a with Some (b, _) as found when b > 0 -> found | _ -> None
let[@inline never] record k = let x = Sys.opaque_identity (float k) in latest := [ x ]; if k > 5 then x +. 1. else x
let[@inline never] checked id = let node = intern id in print_int node.id; node
let () =
  print_int (intern 9).weight;
  let node = checked n in
  Gc.full_major ();
  Printf.printf " %b\n" (match Table.find_opt table { id = n; weight = 2 * n } with Some found -> found.id = node.id | None -> false);
  ignore (Sys.opaque_identity node);
  (match noted n with Some pair -> Printf.printf "%d %b\n" (fst pair) (pair == !last) | None -> ());
  Printf.printf "%g\n" (record 7 +. 1.);
  let x = Sys.opaque_identity record n in
  Printf.printf "%b\n" (List.memq x !latest)
