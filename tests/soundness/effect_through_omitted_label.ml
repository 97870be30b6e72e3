effect E = sig val e : unit -> int end
let f ~a b = a + b + e ()
let partial = try f 1 with effect e (), k -> k 0
let n = partial ~a:1
