(* A parameter that a method takes is not covariant. *)
class [+'a] cell (x : 'a) = object val mutable x = x method set y = x <- y end
