open Prelude
effect E = sig val e : unit -> string end
type t = T
instance Show t = struct let show T = e () end
