module Basics = CamlinternalDirective
module Flags = CamlinternalPrint

exception Scan_failure of string

module Scanning = struct
  type file_name = string

  (* Unread input lies in [window] from [next] to [stop]; [refill] gives a new [stop], 0 at the end. *)
  type in_channel = {
    window : bytes;
    mutable next : int;
    mutable stop : int;
    refill : bytes -> int;
    close : unit -> unit;
    name : string;
    token : Buffer.t;
    mutable budget : int; (* How many characters the current conversion may still take. *)
    mutable has_looked : bool; (* At the next character, which then counts towards [lines]. *)
    mutable chars : int;
    mutable lines : int;
    mutable tokens : int;
  }

  type scanbuf = in_channel

  let make name window stop refill close =
    { window; next = 0; stop; refill; close; name; token = Buffer.create 32; budget = 0; chars = 0; lines = 0;
      tokens = 0; has_looked = false }

  let from_string text =
    make "unnamed character string" (Bytes.unsafe_of_string text) (String.length text) (fun _ -> 0) ignore

  let from_function produce =
    let refill window = match produce () with char -> Bytes.set window 0 char; 1 | exception End_of_file -> 0 in
    make "unnamed function" (Bytes.create 1) 0 refill ignore

  let reading name channel at_end =
    let ended = ref false in
    let refill window =
      let count = if !ended then 0 else input channel window 0 (Bytes.length window) in
      if count = 0 && not !ended then (ended := true; at_end channel);
      count
    in
    make name (Bytes.create 1024) 0 refill (fun () -> close_in channel)

  let from_channel channel = reading "unnamed Stdlib input channel" channel ignore
  let stdin = reading "-" Stdlib.stdin ignore
  let open_in path = if path = "-" then stdin else reading path (open_in path) close_in
  let open_in_bin path = open_in path
  let from_file path = open_in path
  let from_file_bin path = open_in path
  let close_in source = source.close ()
  let name_of_input source = source.name

  let end_of_input source =
    let is_over =
      source.next = source.stop && (source.stop <- source.refill source.window; source.next <- 0; source.stop = 0)
    in
    source.has_looked <- not is_over;
    is_over

  let beginning_of_input source = source.chars = 0 && not source.has_looked
end

open Scanning

type ('a, 'b, 'c, 'd) scanner = ('a, in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c
type ('a, 'b, 'c, 'd) scanner_opt = ('a, in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c

(* Characters *)

let fail message = raise (Scan_failure message)
let quoted char = "'" ^ Char.escaped char ^ "'"
let too_short what = fail ("scanning of " ^ what ^ " failed: the specified length was too short for token")

(* Threads that race on a source may take [next] past the window. *)
external threads : unit -> bool = "%threads"

let[@inline] current source =
  if threads () then Bytes.get source.window source.next else Bytes.unsafe_get source.window source.next

let peek source = if end_of_input source then raise End_of_file else current source

let skip source =
  if current source = '\n' then source.lines <- source.lines + 1;
  source.has_looked <- false;
  source.next <- source.next + 1;
  source.chars <- source.chars + 1;
  source.budget <- source.budget - 1

let keep source = Buffer.add_char source.token (current source); skip source
let[@inline] sees source test = source.budget > 0 && (not (end_of_input source)) && test (current source)
let[@inline] accept source test = sees source test && (keep source; true)
let skip_if source wanted = sees source (fun char -> char = wanted) && (skip source; true)
let accept_any source chars = accept source (fun char -> String.contains chars char)

let token source =
  let text = Buffer.contents source.token in
  Buffer.clear source.token;
  source.tokens <- source.tokens + 1;
  text

let mismatch wanted found = fail ("looking for " ^ quoted wanted ^ ", found " ^ quoted found)
let expect source wanted = if peek source = wanted then skip source else mismatch wanted (current source)
let is_blank char = char = ' ' || char = '\t' || char = '\n' || char = '\r'

let match_literal source char =
  match char with
  | ' ' -> while (not (end_of_input source)) && is_blank (current source) do skip source done
  | '\n' -> if peek source = '\r' then skip source; expect source '\n'
  | _ -> expect source char

(* Numbers *)

let digit_value char =
  match char with '0' .. '9' -> Char.code char - 48 | 'a' .. 'f' | 'A' .. 'F' -> (Char.code char lor 32) - 87 | _ -> 16

let more_digits source base =
  while accept source (fun char -> digit_value char < base) || skip_if source '_' do () done

let digits source base =
  if source.budget = 0 then too_short (if base = 10 then "decimal digits" else "digits");
  if digit_value (peek source) >= base then begin
    let kind = match base with 10 -> "decimal" | 2 -> "valid binary" | 8 -> "valid octal" | _ -> "valid hexadecimal" in
    fail ("character " ^ quoted (current source) ^ " is not a " ^ kind ^ " digit")
  end;
  more_digits source base

let sign source = match peek source with '+' | '-' -> keep source | _ -> ()

let integer source letter =
  let prefixed prefix base = Buffer.add_string source.token prefix; digits source base in
  (match letter with
   | 'd' -> sign source; digits source 10
   | 'u' -> prefixed "0u" 10
   | 'o' -> prefixed "0o" 8
   | 'x' | 'X' -> prefixed "0x" 16
   | _ ->
     sign source;
     if not (accept_any source "0") then digits source 10
     else if accept_any source "xX" then digits source 16
     else if accept_any source "o" then digits source 8
     else if accept_any source "b" then digits source 2
     else more_digits source 10);
  token source

(* The digits after a point, of which at most [precision] are read. *)
let fraction source base precision =
  let beyond = if precision < 0 then 0 else max 0 (source.budget - precision) in
  source.budget <- source.budget - beyond;
  if sees source (fun char -> digit_value char < base) then more_digits source base;
  source.budget <- source.budget + beyond

let exponent source marks = accept_any source marks && (sign source; digits source 10; true)

(* Reads from the integer part on, and tells whether there was a point or an exponent. *)
let magnitude source base precision =
  more_digits source base;
  let has_point = accept_any source "." in
  if has_point then fraction source base precision;
  exponent source (if base = 16 then "pP" else "eE") || has_point

let hexadecimal_float source precision =
  let invalid () = fail "not a valid float in hexadecimal notation" in
  let spelled word =
    String.for_all (fun wanted -> accept source (fun char -> Char.lowercase_ascii char = wanted)) word
  in
  ignore (accept_any source "+-");
  if accept_any source "0" then
    if spelled "x" then (try ignore (magnitude source 16 precision) with End_of_file -> invalid ()) else invalid ()
  else if not (if accept_any source "nN" then spelled "an" else spelled "infinity") then invalid ()

let source_float source precision =
  let invalid () = fail "no dot or exponent part found in float token" in
  ignore (accept_any source "+-");
  if not (sees source (fun char -> digit_value char < 10)) then invalid ()
  else
    let base = if accept_any source "0" && accept_any source "xX" then 16 else 10 in
    if base = 16 && not (sees source (fun char -> digit_value char < 16)) then invalid ();
    if not (magnitude source base precision) then invalid ()

let float source letter precision =
  (match letter with
   | 'F' -> source_float source precision
   | 'h' | 'H' -> hexadecimal_float source precision
   | _ -> sign source; ignore (magnitude source 10 precision));
  float_of_string (token source)

(* Text *)

let take source what =
  if source.budget <= 0 then too_short what;
  if end_of_input source then
    fail ("scanning of " ^ what ^ " failed: premature end of file occurred before end of token");
  let char = current source in
  skip source;
  char

(* What a backslash, already read, stands for. *)
let escape source =
  let illegal char = fail ("illegal escape character " ^ quoted char) in
  let digit base =
    let char = take source "a Char" in if digit_value char < base then digit_value char else illegal char
  in
  match take source "a Char" with
  | ('\\' | '\'' | '"') as char -> char
  | 'n' -> '\n'
  | 't' -> '\t'
  | 'b' -> '\b'
  | 'r' -> '\r'
  | 'x' -> let high = digit 16 in Char.chr ((16 * high) + digit 16)
  | '0' .. '9' as first ->
    let tens = (10 * digit_value first) + digit 10 in
    let code = (10 * tens) + digit 10 in
    if code > 255 then fail ("bad character decimal encoding \\" ^ string_of_int code) else Char.chr code
  | char -> illegal char

let source_char source =
  expect source '\'';
  let char = match take source "a Char" with '\\' -> escape source | char -> char in
  (match take source "a Char" with '\'' -> () | found -> mismatch '\'' found);
  ignore (token source);
  char

let source_string source =
  let rec rest () =
    match take source "a String" with
    | '"' -> token source
    | '\\' ->
      let had_return = skip_if source '\r' in
      if skip_if source '\n' then while skip_if source ' ' do () done
      else Buffer.add_char source.token (if had_return then '\r' else escape source);
      rest ()
    | char -> Buffer.add_char source.token char; rest ()
  in
  expect source '"';
  rest ()

let word source stopper =
  (match stopper with
   | None -> while accept source (fun char -> not (is_blank char)) do () done
   | Some stopper ->
     while accept source (fun char -> char <> stopper) do () done;
     if sees source (fun _ -> true) then skip source);
  token source

let members source bits stopper =
  let is_member char = Char.code bits.[Char.code char / 8] land (1 lsl (Char.code char mod 8)) <> 0 in
  while accept source (fun char -> is_member char && Some char <> stopper) do () done;
  (* OCaml looks at the next character even when the width is used up. *)
  ignore (end_of_input source);
  (match stopper with Some stopper when not (end_of_input source) -> expect source stopper | _ -> ());
  token source

let boolean source =
  (source.budget <-
     match peek source with
     | 't' -> 4
     | 'f' -> 5
     | char -> fail ("the character " ^ quoted char ^ " cannot start a boolean"));
  let text = word source None in
  match bool_of_string_opt text with Some b -> b | None -> fail ("invalid boolean '" ^ text ^ "'")

let format_like source model_source model : Basics.t =
  try CamlinternalFormatParser.parse_like source { directives = model; source = model_source }
  with Failure reason -> fail reason

(* Formats *)

(* An [@] annotation after a string gives the character that ends it. *)
let stopper (rest : Basics.directive list) =
  match rest with
  | Layout (_, text) :: rest -> (Some text.[1], Basics.Text (String.sub text 2 (String.length text - 2)) :: rest)
  | Open_box inner :: rest -> (Some '[', inner @ rest)
  | Open_tag inner :: rest -> (Some '{', inner @ rest)
  | _ -> (None, rest)

let bad_conversion name = invalid_arg ("scanf: bad conversion \"%" ^ name ^ "\"")

let simple_value source (spec : Basics.spec) =
  match (spec.conversion, spec.letter) with
  | Int, letter -> Obj.repr (int_of_string (integer source letter))
  | Int32, letter -> Obj.repr (Int32.of_string (integer source letter))
  | Int64, letter -> Obj.repr (Int64.of_string (integer source letter))
  | Nativeint, letter -> Obj.repr (Nativeint.of_string (integer source letter))
  (* OCaml's formats do not keep the letter of a float that is skipped. *)
  | Float, _ when spec.flags land Flags.skip_flag <> 0 -> Obj.repr (float source 'f' spec.precision)
  | Float, letter -> Obj.repr (float source letter spec.precision)
  | Char, 'C' -> Obj.repr (source_char source)
  | Char, _ ->
    let char = peek source in
    if spec.width <> 0 then (skip source; source.tokens <- source.tokens + 1);
    Obj.repr char
  | String, _ -> Obj.repr (source_string source)
  | Bool, _ -> Obj.repr (boolean source)
  | Counter, 'l' -> Obj.repr (source.lines + Bool.to_int (source.has_looked && current source = '\n'))
  | Counter, 'n' -> Obj.repr source.chars
  | Counter, _ -> Obj.repr source.tokens
  | Format_type model, _ -> Obj.repr (format_like (source_string source) (Flags.signature model) model)
  | _, letter -> bad_conversion (String.make 1 letter)

(* Gives the values read, the last first. *)
let rec scan source readers values (directives : Basics.directive list) =
  match directives with
  | [] -> values
  | Flush :: rest -> if end_of_input source then scan source readers values rest else fail "end of input not found"
  | (Text text | Layout (_, text)) :: rest ->
    String.iter (fun char -> match_literal source char) text;
    scan source readers values rest
  | Open_box inner :: rest -> scan source readers values ((Basics.Text "@[" :: inner) @ rest)
  | Open_tag inner :: rest -> scan source readers values ((Basics.Text "@{" :: inner) @ rest)
  | Custom _ :: _ -> invalid_arg "scanf: bad conversion \"%?\" (custom converter)"
  | Convert spec :: rest -> (
    if spec.width = Flags.star || spec.precision = Flags.star then bad_conversion "*";
    if spec.flags land Flags.left_flag <> 0 && spec.width >= 0 then bad_conversion "-";
    source.budget <- (if spec.width < 0 then max_int else spec.width);
    let add value = if spec.flags land Flags.skip_flag = 0 then value :: values else values in
    match (spec.conversion, readers) with
    | String, _ when spec.letter = 's' ->
      let stopper, rest = stopper rest in
      scan source readers (add (Obj.repr (word source stopper))) rest
    | Set bits, _ ->
      let stopper, rest = stopper rest in
      scan source readers (add (Obj.repr (members source bits stopper))) rest
    | Reader, (read : in_channel -> Obj.t) :: readers -> scan source readers (add (read source)) rest
    | Substitution model, _ ->
      let format = format_like (source_string source) (Flags.signature model) model in
      scan source readers (add (Obj.repr format)) (format.directives @ rest)
    | _ -> scan source readers (add (simple_value source spec)) rest)

let rec count_readers count (directives : Basics.directive list) =
  match directives with
  | [] -> count
  | Convert { conversion = Reader; _ } :: rest -> count_readers (count + 1) rest
  | (Convert { conversion = Substitution inner; _ } | Open_box inner | Open_tag inner) :: rest ->
    count_readers (count_readers count inner) rest
  | _ :: rest -> count_readers count rest

let rec apply_all (receiver : Obj.t) values =
  match values with [] -> receiver | value :: rest -> apply_all ((Obj.obj receiver : Obj.t -> Obj.t) value) rest

(* Takes the readers, then the receiver, and gives what [succeed] or [recover] makes of the outcome. *)
let run source succeed recover (format : Basics.t) =
  let start readers receiver : Obj.t =
    Buffer.clear source.token;
    match scan source (List.rev readers) [] format.directives with
    | values -> succeed (apply_all receiver (List.rev values))
    | exception ((Scan_failure _ | Failure _ | End_of_file) as failure) -> recover failure
    | exception Invalid_argument reason -> invalid_arg (reason ^ " in format \"" ^ String.escaped format.source ^ "\"")
  in
  let rec await count readers =
    if count = 0 then Obj.repr (fun receiver -> start readers receiver)
    else Obj.repr (fun reader -> await (count - 1) (reader :: readers))
  in
  await (count_readers 0 format.directives) []

let report source failure =
  match failure with
  | Scan_failure reason | Failure reason ->
    fail ("scanf: bad input at char number " ^ string_of_int source.chars ^ ": " ^ reason)
  | _ -> raise failure

let kscanf source recover format =
  Obj.obj (run source (fun result -> result) (fun failure -> Obj.repr (recover source failure)) (Basics.untyped format))

let bscanf_opt source format =
  Obj.obj (run source (fun result -> Obj.repr (Some result)) (fun _ -> Obj.repr None) (Basics.untyped format))

let bscanf source format = kscanf source report format
let ksscanf text recover format = kscanf (from_string text) recover format
let sscanf text format = bscanf (from_string text) format
let sscanf_opt text format = bscanf_opt (from_string text) format
let scanf format = bscanf stdin format
let scanf_opt format = bscanf_opt stdin format

let format_from_string text model =
  let model = Basics.untyped model in
  Basics.typed (format_like text model.source model.directives)

let bscanf_format source model receiver =
  source.budget <- max_int;
  receiver (format_from_string (source_string source) model)

let sscanf_format text model receiver = bscanf_format (from_string text) model receiver

let unescaped text =
  let source = from_string ("\"" ^ text ^ "\"") in
  source.budget <- max_int;
  try let plain = source_string source in if end_of_input source then plain else fail "end of input not found"
  with failure -> report source failure
