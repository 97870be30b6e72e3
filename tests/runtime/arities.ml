(* Every way of splitting the arguments of a function that the compiler cannot see. *)
let hide = Sys.opaque_identity
let ten a b c d e f g h i j = String.concat "" (List.map string_of_int [ a; b; c; d; e; f; g; h; i; j ])
let staged a = print_char '<'; fun b c -> print_char '|'; fun d e f g h i j -> ten a b c d e f g h i j

let () =
  List.iter
    (fun f ->
      print_endline (f 0 1 2 3 4 5 6 7 8 9);
      print_endline (hide (f 0) 1 2 3 4 5 6 7 8 9);
      print_endline (hide (hide (f 0 1) 2 3 4) 5 6 7 8 9);
      print_endline (hide (f 0 1 2 3 4 5 6 7) 8 9);
      print_endline (try hide (hide (f 0 1 2 3 4 5 6 7 8)) 9 with Exit -> "");
      print_endline (try f 9 8 7 6 5 4 3 2 1 0 with Exit -> ""))
    (hide [ ten; staged ])
