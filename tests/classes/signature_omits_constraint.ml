open Prelude
module M : sig val f : 'a -> string end = struct
  let f x = show x
end
