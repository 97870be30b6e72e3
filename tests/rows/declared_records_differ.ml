type a = { n : int }
type b = { n : int }
let same (x : { n : int; .. } as 'r) (y : 'r) = x.n = y.n
let no (x : a) (y : b) = same x y
