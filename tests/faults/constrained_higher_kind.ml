(* A constructor that constrains its first parameter cannot be applied to every type. *)
type 'x box = { content : 'a } constraint 'x = 'a list
class Same 'f = sig val same : 'a 'f -> 'a 'f end
instance Same box = struct let same x = x end
