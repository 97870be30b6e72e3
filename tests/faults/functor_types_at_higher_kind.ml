(* A functor's type may stand at a higher kind whatever it turns out to abbreviate. *)
open Prelude
type ('a, 'f) app = App of 'a 'f
module F (X : sig type 'a t end) = struct let wrap (x : 'a X.t) = App x let unwrap (App x) : 'a X.t = x end
module A = F (struct type 'a t = 'a list list end) module B = F (struct type 'a t = 'a list list end) module C = F (struct type 'a t = 'a end) module D = F (struct type 'a t = 'a option end)
let amap f (App x) = App (fmap f x)
let () = println (B.unwrap (A.wrap [[1]]), C.unwrap (C.wrap 2.), D.unwrap (amap succ (D.wrap (Some 1))))
let rec depth n (x : (int, list) app) = if n = 0 then 0 else 1 + depth (n - 1) x
let () = println (depth 2 (App [ 1 ]))
