type token =
  | WORD
  | END

open Parsing
let _ = parse_error;;
let yytransl_const = [|
  257 (* WORD *);
  258 (* END *);
    0|]

let yytransl_block = [|
    0|]

let yylhs = "\255\255\
\001\000\002\000\002\000\000\000"

let yylen = "\002\000\
\002\000\000\000\002\000\002\000"

let yydefred = "\000\000\
\002\000\000\000\004\000\000\000\003\000\001\000"

let yydgoto = "\002\000\
\003\000\004\000"

let yysindex = "\001\000\
\000\000\000\000\000\000\255\254\000\000\000\000"

let yyrindex = "\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000"

let yygindex = "\000\000\
\000\000\000\000"

let yytablesize = 2
let yytable = "\005\000\
\006\000\001\000"

let yycheck = "\001\001\
\002\001\001\000"

let yynames_const = "\
  WORD\000\
  END\000\
  "

let yynames_block = "\
  "

let yyact = [|
  (fun _ -> failwith "parser")
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 1 : 'words) in
    Obj.repr(
# 5 "sums.mly"
                 ( _1 )
# 59 "sums.ml"
               : int))
; (fun __caml_parser_env ->
    Obj.repr(
# 6 "sums.mly"
       ( 0 )
# 65 "sums.ml"
               : 'words))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 1 : 'words) in
    Obj.repr(
# 6 "sums.mly"
                          ( _1 + Parsing.rhs_end 2 )
# 72 "sums.ml"
               : 'words))
(* Entry total *)
; (fun __caml_parser_env -> raise (Parsing.YYexit (Parsing.peek_val __caml_parser_env 0)))
|]
let yytables =
  { Parsing.actions=yyact;
    Parsing.transl_const=yytransl_const;
    Parsing.transl_block=yytransl_block;
    Parsing.lhs=yylhs;
    Parsing.len=yylen;
    Parsing.defred=yydefred;
    Parsing.dgoto=yydgoto;
    Parsing.sindex=yysindex;
    Parsing.rindex=yyrindex;
    Parsing.gindex=yygindex;
    Parsing.tablesize=yytablesize;
    Parsing.table=yytable;
    Parsing.check=yycheck;
    Parsing.error_function=parse_error;
    Parsing.names_const=yynames_const;
    Parsing.names_block=yynames_block }
let total (lexfun : Lexing.lexbuf -> token) (lexbuf : Lexing.lexbuf) =
   (Parsing.yyparse yytables 1 lexfun lexbuf : int)
