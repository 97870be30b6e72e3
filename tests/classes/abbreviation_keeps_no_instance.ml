open Prelude
module M : sig type t val x : t end = struct type t = int let x = 1 end
let text = show M.x
