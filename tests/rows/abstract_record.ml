let get r = r.a
module M : sig type t val x : t end = struct type t = { a : int } let x = { a = 1 } end
let n = get M.x
