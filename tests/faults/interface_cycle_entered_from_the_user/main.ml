(* The cycle is met from its other side, and the module that is called starts first. *)
let () = print_endline (Address.show (Person.home (Person.make "Ada")))
