(* tokens.ml is the output of ocamllex for this file. *)
{ open Grammar }
rule next = parse
  | ' ' { next lexbuf }
  | '\n' { Lexing.new_line lexbuf; next lexbuf }
  | ['0'-'9']+ as digits { NUMBER (int_of_string digits) }
  | (['a'-'z']+ as name) ('_'+ (['0'-'9']+ as times))? { NAME (name, Option.fold ~none:1 ~some:int_of_string times) }
  | '+' { PLUS } | '/' { SLASH } | '(' { OPEN } | ')' { CLOSE } | '!' { BANG } | ';' { SEMI } | eof { EOF }
