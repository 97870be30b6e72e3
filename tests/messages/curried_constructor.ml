type shape = Rectangle of int * int

let r = Rectangle 3 4
