open CamlinternalFormatBasics
module Own = CamlinternalDirective
module Flags = CamlinternalPrint

(* A list of directives has no types to check, so those of the steps that it becomes are forgotten. *)
type steps = (unit, unit, unit, unit, unit, unit) fmt
type kinds = (unit, unit, unit, unit, unit, unit) fmtty

external cast : 'a -> 'b = "%identity"

let integers : (int_conv * (char * int)) list =
  Flags.
    [ (Int_d, ('d', 0)); (Int_pd, ('d', plus_flag)); (Int_sd, ('d', space_flag)); (Int_Cd, ('d', alternate_flag));
      (Int_i, ('i', 0)); (Int_pi, ('i', plus_flag)); (Int_si, ('i', space_flag)); (Int_Ci, ('i', alternate_flag));
      (Int_x, ('x', 0)); (Int_Cx, ('x', alternate_flag)); (Int_X, ('X', 0)); (Int_CX, ('X', alternate_flag));
      (Int_o, ('o', 0)); (Int_Co, ('o', alternate_flag)); (Int_u, ('u', 0)); (Int_Cu, ('u', alternate_flag)) ]

let floats : (float_kind_conv * (char * int)) list =
  [ (Float_f, ('f', 0)); (Float_e, ('e', 0)); (Float_E, ('E', 0)); (Float_g, ('g', 0)); (Float_G, ('G', 0));
    (Float_h, ('h', 0)); (Float_H, ('H', 0)); (Float_F, ('F', 0)); (Float_CF, ('F', Flags.alternate_flag)) ]

let counters : (counter * (char * int)) list =
  [ (Line_counter, ('l', 0)); (Char_counter, ('n', 0)); (Token_counter, ('N', 0)); (Token_counter, ('L', 0)) ]

let string_of_formatting_lit (hint : formatting_lit) : string =
  match hint with
  | Close_box -> "@]"
  | Close_tag -> "@}"
  | FFlush -> "@?"
  | Force_newline -> "@\n"
  | Flush_newline -> "@."
  | Escaped_at -> "@@"
  | Escaped_percent -> "@%"
  | Break (text, _, _) | Magic_size (text, _) -> text
  | Scan_indic char -> "@" ^ String.make 1 char

(* To directives *)

let spec ?(flags = 0) ?(width = None) ?(precision = None) conversion letter : Own.spec =
  let amount = Option.value ~default:Flags.absent in
  { conversion; letter; flags; width = amount width; precision = amount precision }

let padded (type a b) (padding : (a, b) padding) (spec : Own.spec) : Own.spec =
  let on (side : padty) width =
    let flag = match side with Left -> Flags.left_flag | Right -> 0 | Zeros -> Flags.zeros_flag in
    { spec with width; flags = spec.flags lor flag }
  in
  match padding with
  | No_padding -> spec
  | Lit_padding (side, width) -> on side width
  | Arg_padding side -> on side Flags.star

let digits (type a b) (precision : (a, b) precision) : int option =
  match precision with No_precision -> None | Lit_precision count -> Some count | Arg_precision -> Some Flags.star

let integer ?width ?precision conversion (style : int_conv) : Own.spec =
  let letter, flags = List.assq style integers in
  spec ~flags ?width ?precision conversion letter

let real ((sign, style) : float_conv) precision : Own.spec =
  let letter, flags = List.assq style floats in
  let sign = match sign with Float_flag_ -> 0 | Float_flag_p -> Flags.plus_flag | Float_flag_s -> Flags.space_flag in
  spec ~flags:(flags lor sign) ~precision Float letter

let counter (kind : counter) : Own.spec = spec Counter (fst (List.assq kind counters))

let layout (hint : formatting_lit) : Own.layout =
  match hint with
  | Close_box -> Close_box
  | Close_tag -> Close_tag
  | FFlush -> Flush_only
  | Force_newline -> Newline
  | Flush_newline -> Flush_newline
  | Escaped_at | Escaped_percent -> Escape
  | Break (_, spaces, offset) -> Break (spaces, offset)
  | Magic_size (_, size) -> Size size
  | Scan_indic _ -> Stop

let rec arity : type a b c. int -> (a, b, c) custom_arity -> int =
 fun count -> function Custom_zero -> count | Custom_succ rest -> arity (count + 1) rest

let rec model : type a b c d e f g h i j k l.
    Own.directive list -> (a, b, c, d, e, f, g, h, i, j, k, l) fmtty_rel -> Own.directive list =
 fun earlier kinds ->
  let plus ?flags conversion letter = Own.Convert (spec ?flags conversion letter) :: earlier in
  match kinds with
  | End_of_fmtty -> List.rev earlier
  | Char_ty rest -> model (plus Char 'c') rest
  | String_ty rest -> model (plus String 's') rest
  | Int_ty rest -> model (plus Int 'i') rest
  | Int32_ty rest -> model (plus Int32 'i') rest
  | Nativeint_ty rest -> model (plus Nativeint 'i') rest
  | Int64_ty rest -> model (plus Int64 'i') rest
  | Float_ty rest -> model (plus Float 'f') rest
  | Bool_ty rest -> model (plus Bool 'B') rest
  | Alpha_ty rest -> model (plus Printer 'a') rest
  | Theta_ty rest -> model (plus Action 't') rest
  | Reader_ty rest -> model (plus Reader 'r') rest
  | Ignored_reader_ty rest -> model (plus ~flags:Flags.skip_flag Reader 'r') rest
  | Any_ty rest -> model (Custom (1, fun () -> cast (fun _ -> "")) :: earlier) rest
  | Format_arg_ty (inner, rest) -> model (plus (Format_type (model [] inner)) '{') rest
  | Format_subst_ty (inner, _, rest) -> model (plus (Substitution (model [] inner)) '(') rest

let skipped (type a b c d e f) (item : (a, b, c, d, e, f) ignored) : Own.spec =
  match item with
  | Ignored_char -> spec Char 'c'
  | Ignored_caml_char -> spec Char 'C'
  | Ignored_scan_next_char -> spec ~width:(Some 0) Char 'c'
  | Ignored_string width -> spec ~width String 's'
  | Ignored_caml_string width -> spec ~width String 'S'
  | Ignored_int (style, width) -> integer ~width Int style
  | Ignored_int32 (style, width) -> integer ~width Int32 style
  | Ignored_nativeint (style, width) -> integer ~width Nativeint style
  | Ignored_int64 (style, width) -> integer ~width Int64 style
  | Ignored_float (width, precision) -> spec ~width ~precision Float 'f'
  | Ignored_bool width -> spec ~width Bool 'B'
  | Ignored_format_arg (width, inner) -> spec ~width (Format_type (model [] inner)) '{'
  | Ignored_format_subst (width, inner) -> spec ~width (Substitution (model [] inner)) '('
  | Ignored_reader -> spec Reader 'r'
  | Ignored_scan_char_set (width, members) -> spec ~width (Set members) '['
  | Ignored_scan_get_counter kind -> counter kind

let rec directives : type a b c d e f. Own.directive list -> (a, b, c, d, e, f) fmt -> Own.directive list =
 fun earlier steps ->
  let plus spec = Own.Convert spec :: earlier in
  let number conversion style padding precision =
    plus (padded padding (integer ~precision:(digits precision) conversion style))
  in
  match steps with
  | End_of_format -> List.rev earlier
  | Char rest -> directives (plus (spec Char 'c')) rest
  | Caml_char rest -> directives (plus (spec Char 'C')) rest
  | Scan_next_char rest -> directives (plus (spec ~width:(Some 0) Char 'c')) rest
  | String (padding, rest) -> directives (plus (padded padding (spec String 's'))) rest
  | Caml_string (padding, rest) -> directives (plus (padded padding (spec String 'S'))) rest
  | Bool (padding, rest) -> directives (plus (padded padding (spec Bool 'B'))) rest
  | Int (style, padding, precision, rest) -> directives (number Int style padding precision) rest
  | Int32 (style, padding, precision, rest) -> directives (number Int32 style padding precision) rest
  | Nativeint (style, padding, precision, rest) -> directives (number Nativeint style padding precision) rest
  | Int64 (style, padding, precision, rest) -> directives (number Int64 style padding precision) rest
  | Float (style, padding, precision, rest) -> directives (plus (padded padding (real style (digits precision)))) rest
  | Format_arg (width, inner, rest) -> directives (plus (spec ~width (Format_type (model [] inner)) '{')) rest
  | Format_subst (width, inner, rest) -> directives (plus (spec ~width (Substitution (model [] inner)) '(')) rest
  | Alpha rest -> directives (plus (spec Printer 'a')) rest
  | Theta rest -> directives (plus (spec Action 't')) rest
  | Reader rest -> directives (plus (spec Reader 'r')) rest
  | Scan_char_set (width, members, rest) -> directives (plus (spec ~width (Set members) '[')) rest
  | Scan_get_counter (kind, rest) -> directives (plus (counter kind)) rest
  | Ignored_param (item, rest) ->
    let spec = skipped item in
    directives (plus { spec with flags = spec.flags lor Flags.skip_flag }) rest
  | Flush rest -> directives (Flush :: earlier) rest
  | String_literal (text, rest) -> directives (Text text :: earlier) rest
  | Char_literal (char, rest) -> directives (Text (String.make 1 char) :: earlier) rest
  | Formatting_lit (hint, rest) -> directives (Layout (layout hint, string_of_formatting_lit hint) :: earlier) rest
  | Formatting_gen (Open_box inner, rest) -> directives (Open_box (Own.untyped inner).directives :: earlier) rest
  | Formatting_gen (Open_tag inner, rest) -> directives (Open_tag (Own.untyped inner).directives :: earlier) rest
  | Custom (count, make, rest) -> directives (Custom (arity 0 count, cast make) :: earlier) rest

let to_directives steps = directives [] steps

(* From directives *)

let has flag (spec : Own.spec) : bool = spec.flags land flag <> 0
let given (amount : int) : int option = if amount < 0 then None else Some amount

(* The entry for the letter that has one of its flags, or else none. *)
let style (table : ('a * (char * int)) list) (spec : Own.spec) : 'a =
  let for_letter = List.filter (fun (_, (letter, _)) -> letter = spec.letter) table in
  fst (Option.value (List.find_opt (fun (_, (_, flag)) -> has flag spec) for_letter) ~default:(List.hd for_letter))

let padding (spec : Own.spec) =
  let side : padty = if has Flags.left_flag spec then Left else if has Flags.zeros_flag spec then Zeros else Right in
  if spec.width = Flags.absent then cast No_padding
  else if spec.width = Flags.star then cast (Arg_padding side)
  else cast (Lit_padding (side, spec.width))

let precision (spec : Own.spec) =
  if spec.precision = Flags.absent then cast No_precision
  else if spec.precision = Flags.star then cast Arg_precision
  else cast (Lit_precision spec.precision)

let hint (layout : Own.layout) (text : string) : formatting_lit =
  match layout with
  | Close_box -> Close_box
  | Close_tag -> Close_tag
  | Flush_only -> FFlush
  | Newline -> Force_newline
  | Flush_newline -> Flush_newline
  | Escape -> if text.[1] = '@' then Escaped_at else Escaped_percent
  | Stop -> Scan_indic text.[1]
  | Break (spaces, offset) -> (
    (* These are constants in OCaml, which [Marshal] shows. *)
    match text with
    | "@ " -> Break ("@ ", 1, 0)
    | "@," -> Break ("@,", 0, 0)
    | "@;" -> Break ("@;", 1, 0)
    | _ -> Break (text, spaces, offset))
  | Size size -> Magic_size (text, size)

let rec kinds_before (directives : Own.directive list) (rest : kinds) : kinds = List.fold_right kind directives rest

and kind (directive : Own.directive) (rest : kinds) : kinds =
  let starred amount (rest : kinds) : kinds = if amount = Flags.star then cast (Int_ty rest) else rest in
  match directive with
  | Flush | Text _ | Layout _ | Custom (0, _) -> rest
  | Custom (arity, make) -> kind (Custom (arity - 1, make)) (cast (Any_ty rest))
  | Open_box inner | Open_tag inner -> kinds_before inner rest
  | Convert ({ conversion = Reader; _ } as spec) when has Flags.skip_flag spec -> cast (Ignored_reader_ty rest)
  | Convert ({ conversion = Substitution inner; _ } as spec) when has Flags.skip_flag spec -> kinds_before inner rest
  | Convert spec when has Flags.skip_flag spec -> rest
  | Convert spec ->
    starred spec.width @@ starred spec.precision
    @@
    match spec.conversion with
    | Int | Counter -> cast (Int_ty rest)
    | Int32 -> cast (Int32_ty rest)
    | Int64 -> cast (Int64_ty rest)
    | Nativeint -> cast (Nativeint_ty rest)
    | Float -> cast (Float_ty rest)
    | Char -> cast (Char_ty rest)
    | String | Set _ -> cast (String_ty rest)
    | Bool -> cast (Bool_ty rest)
    | Printer -> cast (Alpha_ty rest)
    | Action -> cast (Theta_ty rest)
    | Reader -> cast (Reader_ty rest)
    | Format_type inner -> cast (Format_arg_ty (kinds inner, rest))
    | Substitution inner -> cast (Format_subst_ty (kinds inner, kinds inner, rest))

and kinds (directives : Own.directive list) : kinds = kinds_before directives End_of_fmtty

let ignored (spec : Own.spec) : (unit, unit, unit, unit, unit, unit) ignored =
  let width = given spec.width in
  match spec.conversion with
  | Char when spec.letter = 'C' -> Ignored_caml_char
  | Char -> if spec.width = 0 then Ignored_scan_next_char else Ignored_char
  | String -> if spec.letter = 'S' then Ignored_caml_string width else Ignored_string width
  | Int -> Ignored_int (style integers spec, width)
  | Int32 -> Ignored_int32 (style integers spec, width)
  | Nativeint -> Ignored_nativeint (style integers spec, width)
  | Int64 -> Ignored_int64 (style integers spec, width)
  | Float -> Ignored_float (width, given spec.precision)
  | Bool -> Ignored_bool width
  | Format_type inner -> Ignored_format_arg (width, kinds inner)
  | Substitution inner -> Ignored_format_subst (width, kinds inner)
  | Set members -> Ignored_scan_char_set (width, members)
  | Counter -> Ignored_scan_get_counter (style counters spec)
  | Reader | Printer | Action -> cast Ignored_reader

let conversion (spec : Own.spec) (rest : steps) : steps =
  match spec.conversion with
  | _ when has Flags.skip_flag spec -> Ignored_param (ignored spec, rest)
  | Char when spec.letter = 'C' -> cast (Caml_char rest)
  | Char -> cast (if spec.width = 0 then Scan_next_char rest else Char rest)
  | String -> if spec.letter = 'S' then Caml_string (padding spec, rest) else String (padding spec, rest)
  | Bool -> Bool (padding spec, rest)
  | Int -> Int (style integers spec, padding spec, precision spec, rest)
  | Int32 -> Int32 (style integers spec, padding spec, precision spec, rest)
  | Nativeint -> Nativeint (style integers spec, padding spec, precision spec, rest)
  | Int64 -> Int64 (style integers spec, padding spec, precision spec, rest)
  | Float ->
    let unless_plus = if has Flags.space_flag spec then Float_flag_s else Float_flag_ in
    let sign = if has Flags.plus_flag spec then Float_flag_p else unless_plus in
    Float ((sign, style floats spec), padding spec, precision spec, rest)
  | Printer -> cast (Alpha rest)
  | Action -> cast (Theta rest)
  | Reader -> cast (Reader rest)
  | Counter -> cast (Scan_get_counter (style counters spec, rest))
  | Set members -> cast (Scan_char_set (given spec.width, members, rest))
  | Format_type inner -> cast (Format_arg (given spec.width, kinds inner, rest))
  | Substitution inner -> cast (Format_subst (given spec.width, kinds inner, rest))

(* What stands between the brackets of a box or a tag. *)
let enclosed (directives : Own.directive list) : (unit, unit, unit, unit, unit, unit) format6 =
  Own.typed { directives; source = (match directives with [] -> "" | _ -> CamlinternalFormatText.source directives) }

let rec custom_arity count = if count = 0 then cast Custom_zero else cast (Custom_succ (custom_arity (count - 1)))

let step (directive : Own.directive) (rest : steps) : steps =
  match directive with
  | Flush -> Flush rest
  | Text text -> if String.length text = 1 then Char_literal (text.[0], rest) else String_literal (text, rest)
  | Convert spec -> conversion spec rest
  | Layout (layout, text) -> Formatting_lit (hint layout text, rest)
  | Open_box inner -> Formatting_gen (Open_box (enclosed inner), rest)
  | Open_tag inner -> Formatting_gen (Open_tag (enclosed inner), rest)
  | Custom (count, make) -> Custom (custom_arity count, cast make, rest)

let of_directives directives = cast (List.fold_right step directives End_of_format)

(* Printing *)

type ('b, 'c) acc_formatting_gen = Acc_open_tag of ('b, 'c) acc | Acc_open_box of ('b, 'c) acc

and ('b, 'c) acc =
  | Acc_formatting_lit of ('b, 'c) acc * formatting_lit
  | Acc_formatting_gen of ('b, 'c) acc * ('b, 'c) acc_formatting_gen
  | Acc_string_literal of ('b, 'c) acc * string
  | Acc_char_literal of ('b, 'c) acc * char
  | Acc_data_string of ('b, 'c) acc * string
  | Acc_data_char of ('b, 'c) acc * char
  | Acc_delay of ('b, 'c) acc * ('b -> 'c)
  | Acc_flush of ('b, 'c) acc
  | Acc_invalid_arg of ('b, 'c) acc * string
  | End_of_acc

let rec accumulate (earlier : ('b, 'c) acc) (piece : Flags.piece) : ('b, 'c) acc =
  match piece with
  | Flushing -> Acc_flush earlier
  | Data text -> Acc_data_string (earlier, text)
  | Call print -> Acc_delay (earlier, cast print)
  | Hint (layout, text) -> Acc_formatting_lit (earlier, hint layout text)
  | Box inner -> Acc_formatting_gen (earlier, Acc_open_box (List.fold_left accumulate End_of_acc inner))
  | Tag inner -> Acc_formatting_gen (earlier, Acc_open_tag (List.fold_left accumulate End_of_acc inner))

let make_printf finish earlier steps =
  let format = Own.typed { directives = to_directives steps; source = "" } in
  Flags.collect (fun pieces -> finish (List.fold_left accumulate earlier pieces)) format

let make_iprintf finish target steps =
  Flags.discard (fun () -> finish target) (Own.typed { directives = to_directives steps; source = "" })

let rec replay write flush call (pieces : ('b, 'c) acc) : unit =
  let before = replay write flush call in
  match pieces with
  | End_of_acc -> ()
  | Acc_string_literal (earlier, text) | Acc_data_string (earlier, text) -> before earlier; write text
  | Acc_char_literal (earlier, char) | Acc_data_char (earlier, char) -> before earlier; write (String.make 1 char)
  | Acc_formatting_lit (earlier, hint) -> before earlier; write (string_of_formatting_lit hint)
  | Acc_formatting_gen (earlier, Acc_open_box inner) -> before earlier; write "@["; before inner
  | Acc_formatting_gen (earlier, Acc_open_tag inner) -> before earlier; write "@{"; before inner
  | Acc_delay (earlier, action) -> before earlier; call action
  | Acc_flush earlier -> before earlier; flush ()
  | Acc_invalid_arg (earlier, reason) -> before earlier; invalid_arg reason

let output_acc out pieces = replay (output_string out) (fun () -> flush out) (fun action -> action out) pieces
let bufput_acc buffer pieces = replay (Buffer.add_string buffer) ignore (fun action -> action buffer) pieces

let strput_acc buffer pieces =
  replay (Buffer.add_string buffer) ignore (fun action -> Buffer.add_string buffer (action ())) pieces

let char_of_iconv style = fst (List.assq style integers)
let string_of_fmt steps = CamlinternalFormatText.source (to_directives steps)
let string_of_fmtty kinds = Flags.signature (model [] kinds)

(* Sets of characters *)

type mutable_char_set = bytes

let bit char = 1 lsl (Char.code char mod 8)
let is_in_char_set members char = String.get_uint8 members (Char.code char / 8) land bit char <> 0
let rev_char_set members = String.map (fun byte -> Char.chr (255 - Char.code byte)) members
let create_char_set () = Bytes.make 32 '\000'
let freeze_char_set = Bytes.to_string

let add_in_char_set members char =
  let at = Char.code char / 8 in
  Bytes.set_uint8 members at (Bytes.get_uint8 members at lor bit char)

(* Parsing *)

type ('b, 'c, 'e, 'f) fmt_ebb = Fmt_EBB : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('b, 'c, 'e, 'f) fmt_ebb

let fmt_ebb_of_string ?legacy_behavior:_ text = Fmt_EBB (of_directives (CamlinternalFormatParser.parse text))

let format_like text (wanted : Own.t) = Own.typed (CamlinternalFormatParser.parse_like text wanted)
let format_of_string_format text format = format_like text (Own.untyped format)
let format_of_string_fmtty text kinds = format_like text { directives = model [] kinds; source = string_of_fmtty kinds }

let boxes : (string * block_type) list =
  [ ("", Pp_box); ("b", Pp_box); ("h", Pp_hbox); ("v", Pp_vbox); ("hv", Pp_hvbox); ("hov", Pp_hovbox) ]

let open_box_of_string text =
  let bare = String.trim text in
  let is_letter at = at < String.length bare && bare.[at] >= 'a' && bare.[at] <= 'z' in
  let rec past_word at = if is_letter at then past_word (at + 1) else at in
  let length = past_word 0 in
  let number = String.trim (String.sub bare length (String.length bare - length)) in
  let offset = if number = "" then Some 0 else int_of_string_opt number in
  match (offset, List.assoc_opt (String.sub bare 0 length) boxes) with
  | Some offset, Some kind -> (offset, kind)
  | _ -> failwith ("invalid box description \"" ^ String.escaped text ^ "\"")
