let () = print_string "a";

let f x = x + 1
