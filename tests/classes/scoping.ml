(* Instances hold outside their module, behind signatures, through includes, and in functor bodies. *)
open Prelude

module Shapes : sig
  type t
  type item = Item of int
  type bag

  class Area 'a = sig
    val label : 'a -> string
    val area : 'a -> int
  end

  val square : int -> t
  val bag : bag
end = struct
  type t = { side : int }
  type item = Item of int
  type bag = Bag of item list

  class Area 'a = sig
    val area : 'a -> int
    val label : 'a -> string
    let label x = "area " ^ show (area x)
  end

  instance Area t = struct let area { side } = side * side end
  instance Show t = struct let show { side } = "square " ^ show side end
  instance Iter bag item = struct let fold f start (Bag items) = List.fold_left f start items end

  let square side = { side }
  let bag = Bag [ Item 1; Item 2 ]
end

module Again = struct include Shapes end
module Sealed : sig type t val square : int -> t end = Shapes

instance Again.Area int = struct let area n = n end

module Twice (X : sig val n : int end) = struct
  let both x = (Shapes.area x * X.n, show x)
end

module T = Twice (struct let n = 2 end)

let () =
  println (Shapes.area (Shapes.square 3), Again.label (Again.square 2), Shapes.label 7);
  println [ Sealed.square 5 ];
  println (T.both 4, T.both (Shapes.square 1));
  for Shapes.Item n in Shapes.bag do println n done
