rule next = parse
  | ['a'-'z']+ { Sums.WORD }
  | ' ' { next lexbuf }
  | '"' { quoted lexbuf }
  | eof { Sums.END }
  | _ { Sums.WORD }

and quoted = parse '"' | eof { Sums.WORD } | _ { quoted lexbuf }
