type t = private A of { mutable n : int }
let set (A r) = r.n <- 1
