(* What is passed to a specialised function is still the same closure or block. *)
let without f handlers = List.filter (fun g -> g != f) handlers
let rec twice n f x = if n = 0 then (x, f) else let y, g = twice (n - 1) f (f x) in (y + 1, g)
let rec longest pair = function [] -> pair | (a, b) as other :: rest -> longest (if a + b > fst pair + snd pair then other else pair) rest

let () =
  let n = Sys.opaque_identity 3 in
  let add x = x + n and times x = x * n in
  Printf.printf "%d %b\n" (List.length (without add [ add; times; add ])) (snd (twice 2 add 0) == add);
  let best = (n, 9) in
  Printf.printf "%b\n" (longest (0, n) [ (1, n); best ] == best);
  let cell = ref 0 in
  (try for i = 1 to 10 do cell := i; if i = n then raise Exit done with Exit -> ());
  Printf.printf "%d\n" !cell
