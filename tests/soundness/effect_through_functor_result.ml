effect E = sig val e : unit -> unit end
module F : functor (X : sig end) -> sig val f : unit -> unit end = functor (X : sig end) -> struct let f = e end
module M = F (List)
let () = M.f ()
