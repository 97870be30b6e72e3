let before = 1 ^ "one"
type colour = red | green
let after = function Red -> 0 | Green -> 1
let broken = (1
