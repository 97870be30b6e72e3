(* Only the units that the program reaches through an alias are compiled and started. *)
open Kit

let () = print_endline Greeting.text
