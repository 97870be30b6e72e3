open Prelude
type t = T
let early = show T
instance Show t = struct let show T = "mine" end
