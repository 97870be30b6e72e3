(* A class cannot be used before its definition is evaluated. *)
class a = let early = new b in object end and b = object end
