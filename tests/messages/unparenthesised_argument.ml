let square x = x * x
let n = square square 2
let m = square -1
