(* Type classes: one function over every shape, and over lists of them. *)
open Prelude

class Shape 'a = sig
  val area : 'a -> float
  val label : 'a -> string
  let label _ = "shape"
end

type circle = { radius : float }
type rectangle = { width : float; height : float }

instance Shape circle = struct
  let area c = Float.pi * c.radius * c.radius
  let label _ = "circle"
end

instance Shape rectangle = struct
  let area r = r.width * r.height
end

instance Shape ('a list) when Shape 'a = struct
  let area shapes = for shape in shapes with sum = 0. do sum + area shape done
  let label shapes = Printf.sprintf "group of %d" (List.length shapes)
end

let describe shape = Printf.printf "%s: %s, area %.2f\n" (label shape) (show shape) (area shape)

let () =
  describe { radius = 1. };
  describe { width = 2.; height = 3.5 };
  describe [ { radius = 1. }; { radius = 2. } ]
