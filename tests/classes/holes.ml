(* The class that is wanted decides which parameter is the hole. *)
open Prelude

class Lefty 'f = sig val map_left : ('a -> 'b) -> 'a 'f -> 'b 'f end

instance Lefty ((_, 'r) Either.t) = struct let map_left f either = Either.map_left f either end

let () = println (map_left succ (Either.Left 1), fmap succ (Either.Right 1), fmap succ (map_left not (Either.Left true)))

type ('a, 'b, 'c) three = Three of 'a * 'b * 'c
type 'a middle = (string, 'a, bool) three

instance Functor middle = struct let fmap f (Three (a, b, c)) = Three (a, f b, c) end

let () = println (string_of_int <$> Three ("a", 1, true))

(* A transformer, whose first parameter is of higher kind, over a constructor that lacks its last. *)
type ('m, 'a) maybe = Maybe of 'a option 'm
type ('w, 'a) writer = Writer of 'w * 'a

instance Functor (('w, _) writer) = struct let fmap f (Writer (w, a)) = Writer (w, f a) end

instance Functor (('m, _) maybe) when Functor 'm = struct
  let fmap f (Maybe m) = Maybe (fmap (Option.map f) m)
end

let () = println (fmap succ (Maybe (Writer ("log", Some 1))))
let refuse why = Maybe (Either.Left why)
let () = println (fmap succ (refuse "no"))
let () = println (let* a = Either.Right 1 in let* b = Either.Left "no" in pure (a + b))
let () = println (traverse (fun n -> if n > 0 then Either.Right (n * 2) else Left n) (Map.of_list [ ('a', 1); ('b', 2) ]))

module Checked : sig val accept : 'a -> (string, 'a) Either.t end = struct let accept x = pure x end

let () = println (Checked.accept 1)
