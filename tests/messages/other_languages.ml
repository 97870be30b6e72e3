let remainder = 5 % 2
let opposite = !true
let first numbers = [| 1; 2 |][0]
let initial = "word".(0)
let add (a, b) = a + b
let three = add 1 2
let answer () = return 42
let name = 'Ada'
