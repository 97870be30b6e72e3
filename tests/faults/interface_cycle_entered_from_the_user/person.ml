type place = Town of string | Nowhere
type t = { name : string; home : place }

let () = print_endline "person"
let first = List.hd !Address.towns
let make name = { name; home = Town first }
let home person = ignore person.name; person.home
