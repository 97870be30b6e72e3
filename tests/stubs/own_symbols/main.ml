(* A foreign-function library finds the program's own C by name, as under ocamlopt. *)
external call_by_name : string -> int -> int option = "call_by_name"

let () =
  List.iter (fun name -> print_endline (Option.fold ~none:"absent" ~some:string_of_int (call_by_name name 14))) [ "triple"; "no_such" ]
