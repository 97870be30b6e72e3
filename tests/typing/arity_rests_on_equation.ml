type (_, _) eq = Refl : ('a, 'a) eq
let f : type a. (a, int -> int) eq -> a = fun Refl n -> n + 1
