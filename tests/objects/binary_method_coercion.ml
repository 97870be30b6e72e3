(* A subclass with a binary method is no subtype. *)
class a = object (_ : 's) method same (_ : 's) = true end
class b = object inherit a method extra = 1 end
let o = (new b :> a)
