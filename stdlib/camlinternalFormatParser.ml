module Flags = CamlinternalPrint
module Basics = CamlinternalDirective

type cursor = { text : string; mutable at : int }

let refuse cursor reason =
  failwith ("invalid format \"" ^ String.escaped cursor.text ^ "\": at character number " ^ string_of_int cursor.at ^
    ", " ^ reason)

let peek_at cursor ahead =
  if cursor.at + ahead < String.length cursor.text then Some cursor.text.[cursor.at + ahead] else None

let eat cursor char = peek_at cursor 0 = Some char && (cursor.at <- cursor.at + 1; true)

let next cursor =
  match peek_at cursor 0 with
  | Some char -> cursor.at <- cursor.at + 1; char
  | None -> refuse cursor "unexpected end of format"

let number cursor =
  let start = cursor.at in
  while match peek_at cursor 0 with Some '0' .. '9' -> true | _ -> false do cursor.at <- cursor.at + 1 done;
  int_of_string_opt (String.sub cursor.text start (cursor.at - start))

let amount cursor = if eat cursor '*' then Flags.star else Option.value (number cursor) ~default:Flags.absent

let rec flags cursor bits =
  match Option.bind (peek_at cursor 0) (String.index_opt "-0+ #") with
  | Some position -> cursor.at <- cursor.at + 1; flags cursor (bits lor (1 lsl position))
  | None -> if bits land Flags.left_flag <> 0 then bits land lnot Flags.zeros_flag else bits

let char_set cursor =
  let bits = Bytes.make 32 '\000' and negated = eat cursor '^' in
  let member () =
    match next cursor with
    | '%' when not (peek_at cursor 0 = Some '%' || peek_at cursor 0 = Some '@') ->
      refuse cursor "'%' alone is not accepted in character sets"
    | '%' -> Char.code (next cursor)
    | char -> Char.code char
  in
  let rec ranges () =
    let low = member () in
    let high = if peek_at cursor 1 <> Some ']' && eat cursor '-' then member () else low in
    for code = low to high do
      Bytes.set_uint8 bits (code / 8) (Bytes.get_uint8 bits (code / 8) lor (1 lsl (code mod 8)))
    done;
    if not (eat cursor ']') then ranges ()
  in
  ranges ();
  String.map (fun byte -> if negated then Char.chr (255 - Char.code byte) else byte) (Bytes.to_string bits)

(* One to [most] numbers and a [>], or nothing at all. *)
let numbers cursor most =
  let start = cursor.at in
  let rec more found =
    while eat cursor ' ' do () done;
    if found <> [] && List.length found <= most && eat cursor '>' then List.rev found
    else
      let sign = if eat cursor '-' then -1 else 1 in
      match number cursor with Some n -> more ((sign * n) :: found) | None -> cursor.at <- start; []
  in
  more []

let break_hint cursor : Basics.layout =
  let start = cursor.at in
  match if eat cursor '<' then numbers cursor 2 else [] with
  | [ spaces ] -> Break (spaces, 0)
  | [ spaces; offset ] -> Break (spaces, offset)
  | _ -> cursor.at <- start; Break (1, 0)

(* Drops the widths that the conversion does not read. *)
let meaningful cursor (spec : Basics.spec) : Basics.spec =
  let plain = { spec with precision = Flags.absent } in
  let kept, takes_star =
    match spec.conversion with
    | Int | Int32 | Int64 | Nativeint | Float -> (spec, true)
    | String | Bool ->
      let width = if spec.width = Flags.absent then spec.precision else spec.width in
      ({ plain with width; flags = spec.flags land lnot Flags.zeros_flag }, true)
    | Set _ | Format_type _ | Substitution _ -> (plain, false)
    | Char when spec.letter = 'c' && spec.width > 0 ->
      refuse cursor "non-zero widths are unsupported for %c conversions"
    | _ -> ((if spec.letter = 'c' then plain else { plain with width = Flags.absent }), false)
  in
  if kept.width = Flags.star && not (takes_star && spec.flags land Flags.skip_flag = 0) then
    refuse cursor "'*' is not accepted here"
  else kept

(* Each run of plain characters is one piece, and so is each escape: a size hint applies to one piece. *)
let escaped char (earlier : Basics.directive list) : Basics.directive list = Text (String.make 1 char) :: earlier

let plain_run cursor start : Basics.directive =
  while match peek_at cursor 0 with None | Some ('%' | '@') -> false | Some _ -> true do
    cursor.at <- cursor.at + 1
  done;
  Text (String.sub cursor.text start (cursor.at - start))

let rec sequence cursor closer earlier =
  if cursor.at = String.length cursor.text then
    if closer = None then List.rev earlier else refuse cursor "unclosed sub-format"
  else
    match next cursor with
    | '%' when Option.fold closer ~none:false ~some:(eat cursor) -> List.rev earlier
    | '%' -> sequence cursor closer (percent cursor earlier)
    | '@' -> sequence cursor closer (annotation cursor earlier)
    | _ -> sequence cursor closer (plain_run cursor (cursor.at - 1) :: earlier)

and percent cursor earlier : Basics.directive list =
  let skip = eat cursor '_' in
  let flags = flags cursor (if skip then Flags.skip_flag else 0) in
  let width = amount cursor in
  let width = if width = Flags.absent && flags land Flags.zeros_flag <> 0 then 0 else width in
  let precision =
    if not (eat cursor '.') then Flags.absent
    else (ignore (eat cursor '-' || eat cursor '+'); match amount cursor with n when n = Flags.absent -> 0 | n -> n)
  in
  match next cursor with
  | ('%' | '@' | '!' | ',' | 'a' | 't') when skip -> refuse cursor "'_' is not accepted here"
  | ('%' | '@') as char -> escaped char earlier
  | '!' -> Flush :: earlier
  | ',' -> earlier
  | first ->
    let conversion, letter = conversion cursor first in
    Convert (meaningful cursor { conversion; letter; flags; width; precision }) :: earlier

and conversion cursor letter : Basics.conversion * char =
  let sized = match peek_at cursor 0 with Some ('d' | 'i' | 'u' | 'x' | 'X' | 'o') -> true | _ -> false in
  match letter with
  | 'l' when sized -> (Int32, next cursor)
  | 'L' when sized -> (Int64, next cursor)
  | 'n' when sized -> (Nativeint, next cursor)
  | 'l' | 'L' | 'n' | 'N' -> (Counter, letter)
  | 'd' | 'i' | 'u' | 'x' | 'X' | 'o' -> (Int, letter)
  | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> (Float, letter)
  | 'c' | 'C' -> (Char, letter)
  | 's' | 'S' -> (String, letter)
  | 'b' | 'B' -> (Bool, letter)
  | 'a' -> (Printer, letter)
  | 't' -> (Action, letter)
  | 'r' -> (Reader, letter)
  | '[' -> (Set (char_set cursor), letter)
  | '{' -> (Format_type (sequence cursor (Some '}') []), letter)
  | '(' -> (Substitution (sequence cursor (Some ')') []), letter)
  | _ -> cursor.at <- cursor.at - 1; refuse cursor ("invalid conversion \"%" ^ String.make 1 letter ^ "\"")

and annotation cursor earlier : Basics.directive list =
  let start = cursor.at - 1 in
  let hint (layout : Basics.layout) =
    Basics.Layout (layout, String.sub cursor.text start (cursor.at - start)) :: earlier
  in
  if peek_at cursor 0 = None || (peek_at cursor 0 = Some '%' && peek_at cursor 1 <> Some '%') then escaped '@' earlier
  else
    match next cursor with
    | '[' -> Open_box (bracketed cursor) :: earlier
    | '{' -> Open_tag (bracketed cursor) :: earlier
    | ']' -> hint Close_box
    | '}' -> hint Close_tag
    | ',' -> hint (Break (0, 0))
    | ' ' -> hint (Break (1, 0))
    | ';' -> hint (break_hint cursor)
    | '?' -> hint Flush_only
    | '\n' -> hint Newline
    | '.' -> hint Flush_newline
    | '@' -> hint Escape
    | '%' -> let all = hint Escape in cursor.at <- cursor.at + 1; all
    | '<' -> hint (match numbers cursor 1 with [ size ] -> Size size | _ -> Stop)
    | _ -> hint Stop

and bracketed cursor =
  match String.index_from_opt cursor.text cursor.at '>' with
  | Some stop when peek_at cursor 0 = Some '<' ->
    let text = String.sub cursor.text cursor.at (stop + 1 - cursor.at) in
    cursor.at <- stop + 1;
    parse text
  | _ -> []

and parse text = sequence { text; at = 0 } None []

let parse_like source (model : CamlinternalDirective.t) : CamlinternalDirective.t =
  let directives = parse source and quoted text = "\"" ^ String.escaped text ^ "\"" in
  if CamlinternalPrint.signature directives = CamlinternalPrint.signature model.directives then { directives; source }
  else failwith ("bad input: format type mismatch between " ^ quoted source ^ " and " ^ quoted model.source)
