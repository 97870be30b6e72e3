let shared = ref []
module Make : functor (X : sig type t end) -> sig val cell : X.t list ref end =
  functor (X : sig type t end) -> struct let cell = shared end
