let get r = r.a
type t = private { a : int }
let n (x : t) = get x
