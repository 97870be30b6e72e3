open Prelude
module M : sig type t val x : t end = struct type t = T let x = T end
let text = show M.x
