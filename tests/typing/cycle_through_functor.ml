module type T = sig type t end
module Fix (F : functor (X : T) -> T) = struct
  module rec M : (T with type t = F(M).t) = F (M)
end
module Loop = Fix (functor (X : T) -> struct type t = X.t option end)
