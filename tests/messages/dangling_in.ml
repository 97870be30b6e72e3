let area r =
  let pi = 3.14 in

let () = print_float (area 2.)
