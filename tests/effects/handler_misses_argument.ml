effect E = sig val e : int -> unit end
let run body = try body () with effect e 0, k -> k ()
