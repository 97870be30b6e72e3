let () = print_endline (String.concat "," (Words.split (Lexing.from_string "built by ocamlbuild")))
