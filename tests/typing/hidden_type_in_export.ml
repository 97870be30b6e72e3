open struct type t = T end
let x = T
