effect E = sig val e : unit -> unit end
let later = try lazy (e ()) with effect e (), k -> k ()
