type token =
  | NUMBER of (
# 6 "grammar.mly"
        int
# 6 "grammar.mli"
)
  | NAME of (
# 7 "grammar.mly"
        string * int
# 11 "grammar.mli"
)
  | PLUS
  | SLASH
  | OPEN
  | CLOSE
  | BANG
  | SEMI
  | EOF

val lines :
  (Lexing.lexbuf  -> token) -> Lexing.lexbuf -> unit
