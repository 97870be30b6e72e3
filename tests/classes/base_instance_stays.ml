open Prelude
instance Ord int = struct let compare _ _ = 0 end
