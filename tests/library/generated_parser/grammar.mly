/* grammar.ml and grammar.mli are the output of ocamlyacc for this file. */
%{
let place () = Printf.sprintf "%d-%d" (Parsing.symbol_start ()) (Parsing.symbol_end ())
let parse_error message = print_endline message
%}
%token <int> NUMBER
%token <string * int> NAME
%token PLUS SLASH OPEN CLOSE BANG SEMI EOF
%left PLUS
%left SLASH
%start lines
%type <unit> lines
%%
lines: statements EOF { () };
statements: { () } | statements statement { () };
statement:
  | bang sum SEMI { Printf.printf "%d at %s, sum from line %d\n" $2 (place ()) (Parsing.rhs_start_pos 2).Lexing.pos_lnum }
  | error SEMI { Printf.printf "skipped %s\n" (place ()) };
bang: { () } | BANG { () };
sum:
  | NUMBER { $1 }
  | NAME { String.length (fst $1) * snd $1 }
  | sum PLUS sum { $1 + $3 }
  | sum SLASH sum { if $3 = 0 then raise Parsing.Parse_error else $1 / $3 }
  | OPEN sum CLOSE { $2 }
  | OPEN error CLOSE { -1 };
