open Prelude
let () = println (Map.singleton 1 2)
instance Show (('k, 'v) Map.t) = struct let show _ = "" end
