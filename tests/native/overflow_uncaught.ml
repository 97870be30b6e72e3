(* With no handler, the guard page ends the program as an uncaught exception does. *)
let rec forever n = 1 + forever (n + 1)

let () =
  at_exit (fun () -> print_endline "at exit");
  print_endline "before";
  print_int (try forever 0 with Not_found -> 0)
