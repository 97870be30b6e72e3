let double x =
  let y = x * 2
  y

let triple x = (x * 3

module Shapes = struct
  let area r = if r > 0. 3.14 *. r *. r else 0.
  let name = "circle" ^ 1
end

let count () = for i = 1 to 3 do print_int i

let () = print_int (double 1 + triple 2 + Shapes.area 3); count ()
let wrong = 1 + "two"
