(* A prover's inner work, comparing and rewriting terms, in a program that a signal may interrupt. *)
type term = Var of int | Pair of term * term | Triple of term * term * term

let rec grow depth seed =
  if depth = 0 then Var (seed mod 7)
  else if seed mod 3 = 0 then Triple (grow (depth - 1) (seed + 1), grow (depth - 1) (seed * 5 mod 101), Var depth)
  else Pair (grow (depth - 1) (seed + 2), grow (depth - 1) (seed * 7 mod 103))

let rec same a b =
  match (a, b) with
  | Var x, Var y -> x = y
  | Pair (a1, a2), Pair (b1, b2) -> same a1 b1 && same a2 b2
  | Triple (a1, a2, a3), Triple (b1, b2, b3) -> same a1 b1 && same a2 b2 && same a3 b3
  | _ -> false

let rec rename old fresh term =
  match term with
  | Var x -> if x = old then Var fresh else term
  | Pair (a, b) -> Pair (rename old fresh a, rename old fresh b)
  | Triple (a, b, c) -> Triple (rename old fresh a, rename old fresh b, rename old fresh c)

let () =
  Sys.catch_break true;
  let terms = Array.init 8 (grow 7) and unchanged = ref 0 in
  for round = 1 to 400_000 do
    let term = terms.(round land 7) in
    if same term (rename (round mod 23) 30 term) then incr unchanged
  done;
  Printf.printf "%d\n" !unchanged
