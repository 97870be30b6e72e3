type person = { name : string; age : int }
let greet person = "hello " ^ person.nmae
let () = print_endline (greet { name = "Ada"; age = 36 })
