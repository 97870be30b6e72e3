open CamlinternalDirective

let left_flag = 1
let zeros_flag = 2
let plus_flag = 4
let space_flag = 8
let alternate_flag = 16
let skip_flag = 32
let absent = -1
let star = -2

external format_integer : spec -> (int[@untagged]) -> (int64[@unboxed]) -> string =
  "mlc_convert_integer" "mlc_convert_integer"
external format_float : spec -> (float[@unboxed]) -> string = "mlc_convert_float" "mlc_convert_float"
external pad : spec -> string -> string = "mlc_convert_string"
external escape_string : string -> string = "mlc_string_escaped"
external escape_char : char -> string = "mlc_char_escaped"
external string_of_char : char -> string = "mlc_string_of_char"
external widen_int : int -> int64 = "%int64_of_int"
external widen_int32 : int32 -> int64 = "%int64_of_int32"
external widen_nativeint : nativeint -> int64 = "%int64_of_nativeint"

let of_int spec n = format_integer spec 63 (widen_int n)
let of_int32 spec n = format_integer spec 32 (widen_int32 n)
let of_int64 spec n = format_integer spec 64 n
let of_nativeint spec n = format_integer spec 64 (widen_nativeint n)
let of_float spec x = format_float spec x
let of_char spec char = if spec.letter = 'c' then string_of_char char else "'" ^ escape_char char ^ "'"
let of_string spec text = pad spec (if spec.letter = 'S' then "\"" ^ escape_string text ^ "\"" else text)
let of_bool spec b = pad spec (string_of_bool b)

let rec signature directives =
  match directives with
  | [] -> ""
  | (Flush | Text _ | Layout _) :: rest -> signature rest
  | (Open_box inner | Open_tag inner) :: rest -> signature inner ^ signature rest
  | Custom (0, _) :: rest -> signature rest
  | Custom (arity, make) :: rest -> "%?" ^ signature (Custom (arity - 1, make) :: rest)
  | Convert spec :: rest -> signature_of spec ^ signature rest

and signature_of spec =
  if spec.flags land skip_flag <> 0 then
    match spec.conversion with Reader -> "%_r" | Substitution inner -> signature inner | _ -> ""
  else
    let starred amount = if amount = star then "%i" else "" in
    starred spec.width ^ starred spec.precision
    ^
    match spec.conversion with
    | Int | Counter -> "%i"
    | Int32 -> "%li"
    | Int64 -> "%Li"
    | Nativeint -> "%ni"
    | Float -> "%f"
    | Char -> "%c"
    | String | Set _ -> "%s"
    | Bool -> "%B"
    | Printer -> "%a"
    | Action -> "%t"
    | Reader -> "%r"
    | Format_type inner -> "%{" ^ signature inner ^ "%}"
    | Substitution inner -> "%(" ^ signature inner ^ "%)"

type piece =
  | Flushing
  | Data of string
  | Call of (Obj.t -> Obj.t)
  | Hint of layout * string
  | Box of piece list
  | Tag of piece list

let rec reverse pieces onto = match pieces with [] -> onto | piece :: rest -> reverse rest (piece :: onto)

let piece_of spec (argument : Obj.t) =
  match spec.conversion with
  | Int | Counter -> Data (of_int spec (Obj.obj argument))
  | Int32 -> Data (of_int32 spec (Obj.obj argument))
  | Int64 -> Data (of_int64 spec (Obj.obj argument))
  | Nativeint -> Data (of_nativeint spec (Obj.obj argument))
  | Float -> Data (of_float spec (Obj.obj argument))
  | Char -> Data (of_char spec (Obj.obj argument))
  | String -> Data (of_string spec (Obj.obj argument))
  | Bool -> Data (of_bool spec (Obj.obj argument))
  | Format_type inner -> Data (signature inner)
  | Set _ -> Call (fun _ -> invalid_arg "Printf: bad conversion %[")
  | Action | Printer | Reader | Substitution _ -> Call (Obj.obj argument)

let with_width spec width =
  if width >= 0 then { spec with width }
  else { spec with width = -width; flags = spec.flags land lnot zeros_flag lor left_flag }

let with_precision spec precision =
  let is_hexadecimal =
    spec.letter = 'h' || spec.letter = 'H' || (spec.letter = 'F' && spec.flags land alternate_flag <> 0)
  in
  { spec with precision = (if precision < 0 && is_hexadecimal then absent else abs precision) }

(* [pieces] are in reverse. The result is a function for as long as arguments remain. *)
let rec gather converts (finish : piece list -> Obj.t) pieces directives : Obj.t =
  match directives with
  | [] -> finish (reverse pieces [])
  | Flush :: rest -> gather converts finish (Flushing :: pieces) rest
  | Text text :: rest -> gather converts finish (Data text :: pieces) rest
  | Layout (layout, text) :: rest -> gather converts finish (Hint (layout, text) :: pieces) rest
  | Open_box inner :: rest -> gather converts (fun inner -> gather converts finish (Box inner :: pieces) rest) [] inner
  | Open_tag inner :: rest -> gather converts (fun inner -> gather converts finish (Tag inner :: pieces) rest) [] inner
  | Convert spec :: rest -> await converts finish pieces spec rest
  | Custom (arity, make) :: rest -> supply converts finish pieces arity (Obj.repr (make ())) rest

and supply converts finish pieces arity (partial : Obj.t) rest : Obj.t =
  if arity = 0 then gather converts finish (Data (Obj.obj partial) :: pieces) rest
  else
    Obj.repr (fun (argument : Obj.t) ->
        supply converts finish pieces (arity - 1) ((Obj.obj partial : Obj.t -> Obj.t) argument) rest)

and await converts finish pieces spec rest : Obj.t =
  if spec.flags land skip_flag <> 0 then
    let refusal = Call (fun _ -> invalid_arg "Printf: bad conversion %_") in
    gather converts finish (refusal :: pieces)
      (match spec.conversion with Substitution inner -> inner @ rest | _ -> rest)
  else if spec.width = star then Obj.repr (fun width -> await converts finish pieces (with_width spec width) rest)
  else if spec.precision = star then
    Obj.repr (fun digits -> await converts finish pieces (with_precision spec digits) rest)
  else
    match spec.conversion with
    | Printer ->
      Obj.repr (fun (print : Obj.t -> Obj.t -> Obj.t) (argument : Obj.t) ->
          gather converts finish (Call (fun channel -> print channel argument) :: pieces) rest)
    | Substitution _ -> Obj.repr (fun (format : t) -> gather converts finish pieces (format.directives @ rest))
    | _ ->
      Obj.repr (fun (argument : Obj.t) ->
          gather converts finish (if converts then piece_of spec argument :: pieces else pieces) rest)

let collect finish format =
  Obj.obj (gather true (fun pieces -> Obj.repr (finish pieces)) [] (untyped format).directives)

let discard finish format = Obj.obj (gather false (fun _ -> Obj.repr (finish ())) [] (untyped format).directives)
