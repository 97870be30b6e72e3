let between ~low ~high value = low <= value && value <= high
let scaled ?(by = 2) ~value () = by * value
let digit = between 0 9
let all : (int -> int -> int -> bool) list = [ between ]
let doubled = scaled 4 ()
let sum = ListLabels.fold_left ( + ) ~init:0 [ 1; 2; 3 ]
