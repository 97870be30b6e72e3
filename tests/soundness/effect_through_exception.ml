effect E = sig val e : unit -> unit end
exception Carry of (unit -> unit)
let f () = raise (Carry e)
