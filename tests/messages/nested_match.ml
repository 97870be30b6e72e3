type shape = Circle | Square
let name shape big =
  match shape with
  | Circle -> match big with true -> "disc" | false -> "dot"
  | Square -> "square"
