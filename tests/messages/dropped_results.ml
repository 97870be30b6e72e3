let greet name () = print_endline name
let () =
  greet "Ada";
  List.length [ 1 ];
  print_newline ()
