let get r = r.a
type t = A of { a : int }
let n (A r) = get r
