(* A placeholder that is passed and never read is never read early. *)
type point = { x : float; y : float }
let[@inline never] scaled use (p : point) = if use then p.x *. p.y else 0.
let[@inline never] sum use (pair : int * int) = if use then fst pair + snd pair else 0
let[@inline never] twice use (x : float) = if use then x +. x else 0.
let rec last (previous : float) first n = if n = 0 then if first then -1. else previous +. 1. else last (float n *. 0.5) false (n - 1)
let () =
  let n = Array.length Sys.argv in
  Printf.printf "%g %g\n" (scaled true { x = float n; y = 2. }) (scaled false (Obj.magic ()));
  Printf.printf "%d %d\n" (sum true (n, n)) (sum false (Obj.magic 0));
  Printf.printf "%g %g\n" (twice true (float n)) (twice false (Obj.magic None));
  Printf.printf "%g %g\n" (last (Obj.magic 0) true n) (last (Obj.magic 0) true (n - 1))
