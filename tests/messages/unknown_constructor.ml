type colour = Red | Green | Blue
let name = function Red -> "red" | Gren -> "green" | Blue -> "blue"
