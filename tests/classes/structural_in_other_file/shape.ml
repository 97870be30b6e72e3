type t = T
