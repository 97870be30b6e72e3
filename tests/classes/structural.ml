(* Structural instances of recursive, phantom, nested and higher-kinded types ask only what their parts need. *)
open Prelude

type 'a tree = Node of 'a * 'a forest
and 'a forest = Trees of 'a tree list

type 'a phantom = Tagged of int
type ('a, 'm) maybe = Maybe of 'a option 'm
type json = [ `Null | `List of json list ]
type inline = Point of { x : int; y : int } | Origin
type _ gadt = Lit : 'a -> 'a gadt | Zero : int gadt

let () =
  println (Node (1, Trees [ Node (2, Trees []) ]));
  println (Tagged 3 : (int -> int) phantom);
  println (Maybe [ Some 1; None ]);
  println (`List [ `Null; `List [] ] : json);
  println [ Point { x = 1; y = 2 }; Origin ];
  println [ Lit 1; Zero ];
  println (compare (Node (1, Trees [])) (Node (2, Trees [])) < 0, hash (1, "a") = hash (1, "a"))
