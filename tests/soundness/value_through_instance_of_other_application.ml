open Prelude
module Box (X : sig type t end) = struct type t = Box of X.t end
module Ints = Box (Int)
module Functions = Box (struct type t = unit -> unit end)
instance Show Ints.t = struct let show (Ints.Box n) = show n end
let text = show (Functions.Box ignore)
