rule count = parse ['a'-'z']+ { 1 + count lexbuf } | eof { 0 } | _ { count lexbuf }
{ let () = Printf.printf "%d\n" (count (Lexing.from_string "one two three")) }
