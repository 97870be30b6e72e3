(* A signature may ask for more, for fewer or for reordered constraints than the definition has. *)
open Prelude

module M : sig
  val reordered : 'a -> 'b -> string when Show 'b, Show 'a
  val stronger : 'a -> 'a -> bool when Ord 'a
  val unused : 'a -> 'a when Hash 'a
  val special : int list -> string
  val show : 'a -> string when Show 'a
  val width : { w : int; h : int; .. } -> int
end = struct
  let reordered a b = show a ^ show b
  let stronger a b = a = b
  let unused x = x
  let special xs = show xs
  include Prelude
  let width r = r.w
end

module Use (X : sig val render : 'a -> string when Show 'a end) = struct
  let text = X.render 1 ^ X.render "a"
end

module U = Use (struct let render x = "<" ^ show x ^ ">" end)

let () = println (M.reordered 1 'a', M.stronger 1 1, M.unused 2, M.special [ 3 ], M.show 4., M.width { h = 1; w = 5 }, U.text)
