type (_, _) eq = Refl : ('a, 'a) eq
let cast : type a b. (a 'f, b 'f) eq -> a -> b = fun Refl x -> x
