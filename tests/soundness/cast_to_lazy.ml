(* In OCaml a value can stand for a lazy one that has been forced. *)
let ready (value : 'a) : 'a lazy_t = Obj.magic value
let () = List.iter (fun number -> print_int (Lazy.force number)) [ ready 1; lazy (1 + 1); ready 3 ]
let () = match ready "text" with lazy text -> print_endline text
