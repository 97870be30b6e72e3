type point = { x : int; y : int; label : string }
let origin = { x = 0; y = 0 }
let name (p : point) = p.lable
let move p = p.x <- 1
