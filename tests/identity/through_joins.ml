(* A block that reaches a join point or goes round a loop is still itself. *)
type point = { x : float; y : float }
let n = Array.length Sys.argv
let[@inline never] clamp (pair : int * int) = let r = if fst pair > 9 then (9, snd pair) else pair in ignore (Sys.opaque_identity (fst r)); r
let rec widen (p : point) k = if k = 0 then p else widen (if p.x > 100. then { p with x = 0. } else p) (k - 1)
let rec grow (x : float) k = if k = 0 then x else grow (if x > 100. then x +. 1. else x) (k - 1)
let rec bump (x : int64) k = if k = 0 then x else bump (if x > 100L then Int64.succ x else x) (k - 1)
let best pairs =
  let found = ref (List.hd pairs) in
  List.iter (fun (a, b) -> if a > 50 then found := (a + fst !found, b)) pairs;
  !found
let () =
  let pair = Sys.opaque_identity (n, n) and p = Sys.opaque_identity { x = float n; y = 0. } in
  let x = Sys.opaque_identity (float n) and long = Sys.opaque_identity (Int64.of_int n) in
  Printf.printf "%b %b %b %b\n" (clamp pair == pair) (widen p n == p) (grow x n == x) (bump long n == long);
  Printf.printf "%b\n" (best (Sys.opaque_identity [ pair; (2, 3) ]) == pair)
