(* Dictionaries through interfaces, functors, first-class modules and local recursion. *)
open Prelude
open Lib

instance Named ('a list) when Named 'a = struct
  let name items = String.concat "," (List.map name items)
  let pair items b = show b ^ "-" ^ name items
end

module type Shower = sig val text : 'a -> string when Show 'a end

module M = Make (struct type t = char let it = 'c' let text = show end)

let shower = (module struct let text x = "<" ^ show x ^ ">" end : Shower)

let parity x =
  let rec even (n : int) y = if n = 0 then show (x, y) else odd (n - 1) y
  and odd n y = if n = 0 then "odd" else even (n - 1) y in
  even 4 "s" ^ even 2 1.

let () =
  println (largest [ (1, "b"); (1, "c") ], ints 1 2, method_as_value 3, label { label = "l"; other = 1 });
  println (try operation_as_value 1 + tick 2 with effect tick 1, k -> k 10 | effect tick n, k when n > 5 -> k 0 | effect tick n, k -> k n);
  println (List.length (repeat 100_000 ()), M.both 1, M.both [ 1; 2 ]);
  println ((noisy : int list), (noisy : float list));
  let (module S) = shower in
  println (S.text 1, S.text [ 'a' ], parity true)
