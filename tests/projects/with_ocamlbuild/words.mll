rule split = parse
  | [^ ' ']+ as word { word :: split lexbuf }
  | ' ' { split lexbuf }
  | eof { [] }
