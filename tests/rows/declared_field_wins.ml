type a = { n : int }
let get r = r.n
let n = get ({ n = 1; m = 2 } : { n : int; m : int })
