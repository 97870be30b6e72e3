type token =
  | WORD
  | END

val total :
  (Lexing.lexbuf  -> token) -> Lexing.lexbuf -> int
