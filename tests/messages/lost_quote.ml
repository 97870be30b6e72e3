let greet name =
  print_string "Hello, ;
  print_string name;
  Printf.printf "%d\n" 3

let () = greet "you"
let wrong = not 1
