effect E = sig val e : unit -> unit end
module type S = sig val f : unit -> unit end
module M : S = struct let f () = e () end
module N : S = M
let () = N.f ()
