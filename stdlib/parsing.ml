(* The automaton behind ocamlyacc's tables. Its stack is a list, and each parse has its own. *)

type frame = { state : int; value : Obj.t; start : Lexing.position; stop : Lexing.position }

(* The stack as the running action sees it, and the length of its rule. *)
type parser_env = { frames : frame list; arity : int }

type parse_tables = {
  actions : (parser_env -> Obj.t) array;
  transl_const : int array;
  transl_block : int array;
  lhs : string;
  len : string;
  defred : string;
  dgoto : string;
  sindex : string;
  rindex : string;
  gindex : string;
  tablesize : int;
  table : string;
  check : string;
  error_function : string -> unit;
  names_const : string;
  names_block : string;
}

exception Parse_error
exception YYexit of Obj.t

(* [symbol] is the number of the token that waits, or -1. [quiet] counts down the shifts after an error. *)
type parse = {
  tables : parse_tables;
  read : unit -> Obj.t;
  input : Lexing.lexbuf;
  mutable symbol : int;
  mutable token : frame;
  mutable quiet : int;
}

let bottom = { state = 0; value = Obj.repr (); start = Lexing.dummy_pos; stop = Lexing.dummy_pos }

(* What the functions that take no parser speak of. Each domain has its own. *)
type latest = { mutable running : parser_env; mutable stopped_at : Obj.t -> bool }

let idle () = { running = { frames = [ bottom ]; arity = 0 }; stopped_at = (fun _ -> false) }
let only_latest = idle ()
let latest_key = CamlinternalThread.Local.make idle
let[@inline] latest () = if CamlinternalThread.threads () then CamlinternalThread.Local.get latest_key else only_latest
let running () = (latest ()).running
let error_symbol = 256
let entry table i = String.get_int16_le table (2 * i)

(* The entry for [key] in the row that [index] gives to [row], or -1. *)
let lookup tables index row key =
  let base = entry index row in
  let at = base + key in
  if base <> 0 && at >= 0 && at <= tables.tablesize && entry tables.check at = key then entry tables.table at else -1

let symbol_of tables token =
  if Obj.is_int token then tables.transl_const.(Obj.obj token) else tables.transl_block.(Obj.tag token)

let read_token parse =
  let token = parse.read () in
  let value = if Obj.is_int token then Obj.repr () else Obj.field token 0 in
  parse.symbol <- symbol_of parse.tables token;
  parse.token <- { state = 0; value; start = parse.input.Lexing.lex_start_p; stop = parse.input.Lexing.lex_curr_p }

let rec step parse frames =
  let tables = parse.tables and state = (List.hd frames).state in
  match entry tables.defred state with
  | 0 ->
    if parse.symbol < 0 then read_token parse;
    let target = lookup tables tables.sindex state parse.symbol in
    if target >= 0 then begin
      parse.symbol <- -1;
      parse.quiet <- max 0 (parse.quiet - 1);
      step parse ({ parse.token with state = target } :: frames)
    end
    else
      let rule = lookup tables tables.rindex state parse.symbol in
      if rule >= 0 then reduce parse frames rule
      else (if parse.quiet = 0 then tables.error_function "syntax error"; recover parse frames)
  | rule -> reduce parse frames rule

and reduce parse frames rule =
  let tables = parse.tables and last = List.hd frames in
  let arity = entry tables.len rule and symbol = entry tables.lhs rule in
  let first = if arity = 0 then { last with start = last.stop } else List.nth frames (arity - 1) in
  let below = List.drop arity frames and env = { frames; arity } in
  let state =
    match lookup tables tables.gindex symbol (List.hd below).state with -1 -> entry tables.dgoto symbol | state -> state
  in
  (latest ()).running <- env;
  match tables.actions.(rule) env with
  | value -> step parse ({ state; value; start = first.start; stop = last.stop } :: below)
  | exception Parse_error ->
    (* As in OCaml, recovery starts from the rule's first item. *)
    if parse.quiet = 3 then recover parse ({ first with state } :: below)
    else recover parse (if arity = 0 then below else first :: below)

and recover parse frames =
  if parse.quiet < 3 then (parse.quiet <- 3; shift_error parse frames)
  else if parse.symbol = 0 then raise Parse_error
  else (parse.symbol <- -1; step parse frames)

and shift_error parse frames =
  match frames with
  | [] | [ _ ] -> raise Parse_error
  | top :: below -> (
    match lookup parse.tables parse.tables.sindex top.state error_symbol with
    | -1 -> shift_error parse below
    | state -> step parse ({ parse.token with state } :: frames))

let yyparse tables entry_symbol lexer input =
  let outer = running () and token = { bottom with stop = input.Lexing.lex_curr_p } in
  let parse = { tables; read = (fun () -> Obj.repr (lexer input)); input; symbol = entry_symbol; token; quiet = 0 } in
  try step parse [ bottom ] with
  | YYexit result -> (latest ()).running <- outer; Obj.obj result
  | failure ->
    (latest ()).running <- outer;
    (latest ()).stopped_at <- (fun token -> symbol_of tables token = parse.symbol);
    raise failure

let peek_val env depth = Obj.obj (List.nth env.frames depth).value
let item n = List.nth (running ()).frames ((running ()).arity - n)
let rhs_start_pos n = (item n).start
let rhs_end_pos n = (item n).stop
let symbol_end_pos () = rhs_end_pos (running ()).arity

(* Items that matched nothing do not count. *)
let symbol_start_pos () =
  let rec from n =
    if n > (running ()).arity then symbol_end_pos ()
    else if rhs_start_pos n = rhs_end_pos n then from (n + 1) else rhs_start_pos n
  in
  from 1

let offset position = position.Lexing.pos_cnum
let symbol_start () = offset (symbol_start_pos ())
let symbol_end () = offset (symbol_end_pos ())
let rhs_start n = offset (rhs_start_pos n)
let rhs_end n = offset (rhs_end_pos n)
let is_current_lookahead token = (latest ()).stopped_at (Obj.repr token)
let clear_parser () = (latest ()).stopped_at <- (fun _ -> false)
let parse_error (_ : string) = ()
let tracing = ref false
let set_trace wanted = let before = !tracing in tracing := wanted; before
