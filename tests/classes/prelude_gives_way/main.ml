(* What a program had before `Prelude` gained its namesake still means the same. *)
let range a b = List.init (b - a) (( + ) a)
let ( >> ) f g x = g (f x)

type range = Near | Far

class Monoid 'a = sig val unit : 'a end

open Prelude

instance Monoid int = struct let unit = 1 end
instance Functor ((_, 'r) Either.t) = struct let fmap f either = Either.map_left f either end
instance Eq exn = struct let ( = ) _ _ = true end
instance Show ('a list) when Show 'a = struct let show items = String.concat "," (List.map show items) end

module Extended = struct
  let sum = "mine"
  include Prelude
end

let () = println (range 1 4, (succ >> succ) unit, (Far : range), Set.size, Extended.sum)
let () = println (fmap succ (Either.Left 1 : (int, string) Either.t), Exit = Not_found, Prelude.(range 0 2))
