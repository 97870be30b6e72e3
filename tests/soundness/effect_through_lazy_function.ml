effect E = sig val e : unit -> unit end
let later = try Lazy.from_fun e with effect e (), k -> k ()
