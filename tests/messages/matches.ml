type shape = Circle of float | Square of float | Group of shape list

let corners = function Circle _ -> 0 | Square _ -> 4 | Group [] -> 0
let sign n = match n with 0 -> 0 | n when n > 0 -> 1
let both = function true, Some _ -> 1 | false, _ -> 2
let head (x :: _) = x
let kind = function Circle _ | Square _ | Circle 0. -> "one" | _ -> "many" | Group _ -> "group"
let vowel = function 'a' | 'e' -> true | 'b' .. 'd' -> false

let perimeter side =
  let diagonal = side *. sqrt 2. in
  4. *. side
