let r = { a = 1 }
let s = { r with b = 2 }
