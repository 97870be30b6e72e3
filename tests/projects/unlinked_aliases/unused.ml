let () = print_endline "started"
let value = ref 1
