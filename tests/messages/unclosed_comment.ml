let x = 1 (* the first
let y = 2 (* the second *)
