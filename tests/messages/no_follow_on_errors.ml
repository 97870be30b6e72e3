let area r = 3.14 * r * r
let () = print_float (area 2.)
let fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
let sign n = if n < 0 then -1 else if n = 0 then "zero" else "positive"
let both = Missing.first + Missing.second
module Words = Set.Make (struct type t = string end)
let words = Words.add "a" Words.empty
let stated (n : int) : int = "n"
let independent = stated "one"
