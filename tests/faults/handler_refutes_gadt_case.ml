(* A refutation in a handler is checked like any other. *)
type _ request = Int : int request | Text : string request
effect Ask = sig val ask : 'a request -> 'a end
let () = try print_string (ask Text) with effect ask Int, k -> k 1 | effect ask _, _ -> .
