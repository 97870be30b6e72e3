open Prelude

class Named 'a = sig
  val name : 'a -> string
  val pair : 'a -> 'b -> string when Show 'b
end

effect Tick = sig val tick : int -> int end

val largest : 'a list -> 'a when Ord 'a, Show 'a
val ints : int -> int -> int
val method_as_value : int -> string
val operation_as_value : int -> int
val label : { label : string; .. } -> string
val repeat : int -> 'a -> string list when Show 'a
val noisy : 'a list when Num 'a

module Make (X : sig type t val it : t val text : t -> string end) : sig
  val both : 'a -> string when Named 'a
end
