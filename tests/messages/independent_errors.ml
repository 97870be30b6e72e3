let a = undefined 1
let b = a + String.length a
let c = 1 + "one"
let d (x : colour) = x.red
let e = c * 2 ^ "!"
