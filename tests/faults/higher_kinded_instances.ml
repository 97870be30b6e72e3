(* Structural instances of types that recur through a parameter of higher kind. *)
open Prelude
type 'f fix = In of 'f fix 'f
type ('a, 'f) free = Pure of 'a | Free of ('a, 'f) free 'f
type 'a expr = Number of int | Add of 'a * 'a
let describe (x : 'f fix) = show x
let sum = In (Add (In (Number 1), In (Number 2)))
let () =
  println sum;
  println (sum = sum, compare sum (In (Number 0)) > 0, hash sum = hash sum);
  println (Free [ Pure 1; Free [] ], Free (Ok (Free (Error "e")) : ((int, _) free, string) result));
  print_endline (describe (In [ In [] ]))
