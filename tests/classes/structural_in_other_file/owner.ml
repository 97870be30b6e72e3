open Prelude
instance Show Shape.t = struct let show _ = "mine" end
let marker = ()
