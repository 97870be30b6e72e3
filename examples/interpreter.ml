(* A small language, from text to results.

   The parser is a monad, the printer a pair of instances, and the evaluator asks for its variables, its output and its
   fuel through effects. The file reads from the top down, since functions may use those that follow them. *)
open Prelude

[@@@mlc.any_order]

(* Syntax *)

type operator = Plus | Minus | Times | Over | Less | Same

type expr =
  | Number of int
  | Text of string
  | Name of string
  | Items of expr list
  | Binary of operator * expr * expr
  | If of expr * expr * expr
  | Lambda of string list * expr
  | Call of expr * expr list
  | Block of stmt list * expr
  | Attempt of expr * string * expr

and stmt = Let of string * expr | Print of expr | Each of string * expr * stmt

let main () =
  for title, source in programs do
    Printf.printf "== %s\n" title;
    match parse source with
    | Error problem -> print_endline problem
    | Ok program ->
        let unbound = free_names program in
        if Set.is_empty unbound then report (run ~fuel:5000 program)
        else Printf.printf "unbound in %s: %s\n" (show program) (String.concat ", " (Set.to_list unbound))
  done

let report outcome =
  List.iter print_endline outcome.output;
  (match outcome.result with
  | Ok value -> Printf.printf "=> %s" (show value)
  | Error why -> Printf.printf "failed: %s" why);
  Printf.printf " after %d steps\n" outcome.steps

let symbols = [ (Plus, "+"); (Minus, "-"); (Times, "*"); (Over, "/"); (Less, "<"); (Same, "==") ]
let commas items = String.concat ", " (show <$> items)

instance Show operator = struct let show operator = List.assoc operator symbols end

instance Show expr = struct
  let show = function
    | Number n -> show n
    | Text text -> show text
    | Name name -> name
    | Items items -> "[" ^ commas items ^ "]"
    | Binary (operator, a, b) -> Printf.sprintf "(%s %s %s)" (show a) (show operator) (show b)
    | If (test, yes, no) -> Printf.sprintf "if %s then %s else %s" (show test) (show yes) (show no)
    | Lambda (names, body) -> Printf.sprintf "fn(%s) %s" (String.concat ", " names) (show body)
    | Call (callee, arguments) -> show callee ^ "(" ^ commas arguments ^ ")"
    | Block (steps, last) -> "{ " ^ fold_map (fun step -> show step ^ "; ") steps ^ show last ^ " }"
    | Attempt (body, name, rescue) -> Printf.sprintf "try %s catch %s %s" (show body) name (show rescue)
end

and Show stmt = struct
  let show = function
    | Let (name, value) -> "let " ^ name ^ " = " ^ show value
    | Print value -> "print " ^ show value
    | Each (name, items, step) -> Printf.sprintf "for %s in %s do %s" name (show items) (show step)
end

(* Parsers. One that fails tells how far it got. *)

type ('input, 'a) parser = Parser of ('input -> int -> ('a * int, int) result)

let apply (Parser step) input at = step input at

instance Functor (('input, _) parser) = struct let fmap f p = p >>= fun x -> pure (f x) end

and Applicative (('input, _) parser) = struct
  let pure x = Parser (fun _ at -> Ok (x, at))
  let ( <*> ) pf p = pf >>= fun f -> f <$> p
end

and Monad (('input, _) parser) = struct
  let ( >>= ) p next = Parser (fun input at -> let* x, at = apply p input at in apply (next x) input at)
end

and Alternative (('input, _) parser) = struct
  let ( <|> ) p q =
    Parser (fun input at ->
        match apply p input at with
        | Error reached -> Result.map_error (max reached) (apply q input at)
        | found -> found)
end

let parse source =
  match apply (spaces () >> expr ()) source 0 with
  | Ok (program, at) when at = String.length source -> Ok program
  | Ok (_, at) | Error at -> Error (Printf.sprintf "syntax error at character %d" at)

let delay make = Parser (fun input at -> apply (make ()) input at)
let refuse () = Parser (fun _ at -> Error at)
let many p = some p <|> pure []
let some p = let* first = p in let+ rest = many p in first :: rest
let one_of parsers = for p in parsers with any = refuse () do any <|> p done

let letter test =
  Parser (fun text at -> if at < String.length text && test text.[at] then Ok (text.[at], at + 1) else Error at)

let letters test = fold_map (String.make 1) <$> some (letter test)
let spaces () = ignore <$> many (letter (fun c -> c = ' ' || c = '\n'))
let symbol text = for_each (fun c -> ignore <$> letter (( = ) c)) text <* spaces ()
let word () = letters (fun c -> c >= 'a' && c <= 'z' || c = '_') <* spaces ()
let keywords = Set.of_list [ "if"; "then"; "else"; "fn"; "let"; "print"; "for"; "in"; "do"; "try"; "catch" ]
let keyword wanted = word () >>= fun found -> if found = wanted then pure () else refuse ()
let name () = word () >>= fun found -> if Set.mem found keywords then refuse () else pure found

let listed opening closing p =
  let items = let+ first = p and+ rest = many (symbol "," >> p) in first :: rest in
  symbol opening >> (items <|> pure []) <* symbol closing

let expr () = delay (fun () -> binary [ [ Less; Same ]; [ Plus; Minus ]; [ Times; Over ] ])

let binary = function
  | [] ->
      let+ callee = atom () and+ calls = many (listed "(" ")" (expr ())) in
      for arguments in calls with callee = callee do Call (callee, arguments) done
  | level :: tighter ->
      let operator = one_of (fmap (fun operator -> symbol (show operator) >> pure operator) level) in
      let operand = binary tighter in
      let+ first = operand and+ rest = many (let+ operator and+ operand in (operator, operand)) in
      for operator, right in rest with left = first do Binary (operator, left, right) done

let atom () =
  let after text = keyword text >> expr () in
  one_of
    [
      (let+ digits = letters (fun c -> c >= '0' && c <= '9') <* spaces () in Number (int_of_string digits));
      (let+ text = letter (( = ) '\'') >> letters (( <> ) '\'') <* symbol "'" in Text text);
      (let+ test = after "if" and+ yes = after "then" and+ no = after "else" in If (test, yes, no));
      (let+ names = keyword "fn" >> listed "(" ")" (name ()) and+ body = expr () in Lambda (names, body));
      (let+ body = after "try" and+ name = keyword "catch" >> name () and+ rescue = expr () in
       Attempt (body, name, rescue));
      (let+ steps = symbol "{" >> many (stmt () <* symbol ";") and+ last = expr () <* symbol "}" in
       Block (steps, last));
      (let+ items = listed "[" "]" (expr ()) in Items items);
      (let+ name = name () in Name name);
      symbol "(" >> expr () <* symbol ")";
    ]

let stmt () =
  one_of
    [
      (let+ name = keyword "let" >> name () and+ value = symbol "=" >> expr () in Let (name, value));
      (let+ value = keyword "print" >> expr () in Print value);
      (let+ name = keyword "for" >> name ()
       and+ items = keyword "in" >> expr ()
       and+ step = keyword "do" >> delay stmt in
       Each (name, items, step));
    ]

(* Names that are used where nothing defines them. A `let` can see itself. *)

let free_names = function
  | Number _ | Text _ -> neutral
  | Name name -> if Map.mem name builtins then neutral else Set.singleton name
  | Items items -> fold_map free_names items
  | Binary (_, a, b) -> free_names a <+> free_names b
  | If (test, yes, no) -> fold_map free_names [ test; yes; no ]
  | Lambda (names, body) -> Set.diff (free_names body) (Set.of_list names)
  | Call (callee, arguments) -> fold_map free_names (callee :: arguments)
  | Block (steps, last) -> List.fold_right free_before steps (free_names last)
  | Attempt (body, name, rescue) -> free_names body <+> Set.remove name (free_names rescue)

let free_before step later =
  match step with
  | Let (name, value) -> Set.remove name (free_names value <+> later)
  | Print value -> free_names value <+> later
  | Each (name, items, step) -> free_names items <+> Set.remove name (free_before step neutral) <+> later

(* Evaluation *)

type value =
  | Int of int
  | String of string
  | List of value list
  | Closure of string list * expr * scope
  | Builtin of (value list -> (value, string) result)

and scope = (string, value ref) Map.t

instance Show value = struct
  let show = function
    | Int n -> show n
    | String text -> text
    | List items -> "[" ^ commas items ^ "]"
    | Closure _ | Builtin _ -> "<function>"
end

effect Scope = sig val scope : unit -> scope end
effect Fail = sig val fail : string -> 'a end

effect Machine = sig
  val step : unit -> unit
  val output : string -> unit
end

let within variables body = try body () with effect scope (), resume -> resume variables

let run ~fuel program =
  let mutable steps = 0 in
  let mutable lines = [] in
  let result =
    match within (ref <$> builtins) (fun () -> eval program) with
    | value -> Ok value
    | effect fail why, _ -> Error why
    | effect output line, resume -> lines <- line :: lines; resume ()
    | effect step (), resume -> if steps = fuel then Error "out of fuel" else (steps <- steps + 1; resume ())
  in
  { result; steps; output = List.rev lines }

let eval expr =
  step ();
  match expr with
  | Number n -> Int n
  | Text text -> String text
  | Name name -> !(Map.find name (scope ()))
  | Items items -> List (List.map eval items)
  | Binary (operator, a, b) -> let a = eval a in combine operator a (eval b)
  | If (test, yes, no) -> eval (match eval test with Int 0 -> no | _ -> yes)
  | Lambda (names, body) -> Closure (names, body, scope ())
  | Call (callee, arguments) -> let callee = eval callee in call callee (List.map eval arguments)
  | Block (steps, last) ->
      let variables = for step in steps with variables = scope () do execute variables step done in
      eval_in variables last
  | Attempt (body, name, rescue) -> (
      try eval body with effect fail why, _ -> eval_in (Map.add name (ref (String why)) (scope ())) rescue)

let eval_in variables expr = within variables (fun () -> eval expr)

let execute variables = function
  | Print value -> output (show (eval_in variables value)); variables
  | Let (name, value) ->
      let cell = ref (Int 0) in
      let variables = Map.add name cell variables in
      cell := eval_in variables value;
      variables
  | Each (name, items, step) -> (
      match eval_in variables items with
      | List items ->
          for item in items do ignore (execute (Map.add name (ref item) variables) step) done;
          variables
      | other -> fail (show other ^ " is not a list"))

let call callee arguments =
  match callee with
  | Builtin compute -> (match compute arguments with Ok value -> value | Error why -> fail why)
  | Closure (names, body, captured) when List.compare_lengths names arguments = 0 ->
      let bound = List.combine names arguments in
      eval_in (for name, value in bound with all = captured do Map.add name (ref value) all done) body
  | _ -> fail (Printf.sprintf "cannot call %s with (%s)" (show callee) (commas arguments))

let combine operator a b =
  match (operator, a, b) with
  | Plus, Int a, Int b -> Int (a + b)
  | Plus, String a, b -> String (a <+> show b)
  | Plus, List a, List b -> List (a <+> b)
  | Minus, Int a, Int b -> Int (a - b)
  | Times, Int a, Int b -> Int (a * b)
  | Over, Int _, Int 0 -> fail "division by zero"
  | Over, Int a, Int b -> Int (a / b)
  | Less, Int a, Int b -> Int (Bool.to_int (a < b))
  | Same, a, b -> Int (Bool.to_int (show a = show b))
  | _ -> fail (Printf.sprintf "cannot compute %s %s %s" (show a) (show operator) (show b))

let number = function Int n -> Ok n | other -> Error (show other ^ " is not a number")

let upto arguments =
  traverse number arguments >>= function
  | [ first; stop ] -> Ok (List (fold_map (fun n -> [ Int n ]) (range first stop)))
  | _ -> Error "upto takes two numbers"

let total = function
  | [ List items ] -> let+ numbers = traverse number items in Int (sum numbers)
  | _ -> Error "total takes a list"

let builtins = Map.of_list [ ("upto", Builtin upto); ("total", Builtin total) ]

let programs =
  [
    ("arithmetic", "1 + 2 * (10 - 3) / 2");
    ( "recursion",
      "{ let fib = fn(n) if n < 2 then n else fib(n - 1) + fib(n - 2);
         for n in upto(5, 8) do print 'fib ' + n + ' is ' + fib(n);
         total(upto(0, 101)) }" );
    ("closures", "{ let twice = fn(f) fn(x) f(f(x)); twice(twice(fn(items) items + [total(items)]))([1]) }");
    ("recovering", "{ print try 1 / 0 catch why 'caught ' + why; total([1, 'two']) }");
    ("endless", "{ let loop = fn() loop(); try loop() catch why 0 }");
    ("misspelt", "{ let size = 3; for i in upto(0, sise) do print j; size }");
    ("unfinished", "if 1 < 2 then [3, 4");
  ]

let () = main ()
