effect E = sig val e : unit -> int end
let f ?(n = e ()) () m = n + m
let partial = try f () with effect e (), k -> k 0
let n = partial 1
