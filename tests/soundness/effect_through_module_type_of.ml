effect E = sig val e : unit -> unit end
module Pure = struct let f () = () end
module M : module type of Pure = struct let f = e end
let () = M.f ()
