let a x = x
let b = (a, a, a, a, a, a, a, a, a)
let c = (b, b, b, b, b, b, b, b, b)
let d = (c, c, c, c, c, c, c, c, c)
let e = (d, d, d, d, d, d, d, d, d)
let f = (e, e, e, e, e, e, e, e, e)
let g = f
