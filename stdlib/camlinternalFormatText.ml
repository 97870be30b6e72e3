open CamlinternalDirective
module Flags = CamlinternalPrint

let doubled char text = String.concat (String.make 2 char) (String.split_on_char char text)

(* A bracket must come first and a dash last, and three or more in a row are a range. *)
let char_set members =
  let is_member code = Char.code members.[code / 8] land (1 lsl (code mod 8)) <> 0 in
  let is_negated = is_member 0 in
  let is_listed code = code < 256 && is_member code <> is_negated in
  let in_run code = is_listed code && not (String.contains "]-^" (Char.chr code)) in
  let shown code = match Char.chr code with '%' -> "%%" | '@' -> "%@" | char -> String.make 1 char in
  let rec from first =
    let rec past code = if in_run code then past (code + 1) else code in
    match past first - first with
    | _ when first = 256 -> ""
    | 0 -> from (first + 1)
    | 1 | 2 -> shown first ^ from (first + 1)
    | count -> shown first ^ "-" ^ shown (first + count - 1) ^ from (first + count)
  in
  let alone char = if is_listed (Char.code char) then String.make 1 char else "" in
  (if is_negated then "[^" else "[") ^ alone ']' ^ from 0 ^ alone '^' ^ alone '-' ^ "]"

let conversion spec =
  let flag bit text = if spec.flags land bit <> 0 then text else "" and letter = String.make 1 spec.letter in
  let amount before number =
    if number = Flags.absent then "" else before ^ if number = Flags.star then "*" else string_of_int number
  in
  let ending =
    match spec.conversion with
    | Int32 -> "l" ^ letter
    | Int64 -> "L" ^ letter
    | Nativeint -> "n" ^ letter
    | Set members -> char_set members
    | Format_type inner -> "{" ^ Flags.signature inner ^ "%}"
    | Substitution inner -> "(" ^ Flags.signature inner ^ "%)"
    | _ -> letter
  in
  String.concat ""
    Flags.
      [ "%"; flag skip_flag "_"; flag plus_flag "+"; flag space_flag " "; flag alternate_flag "#"; flag left_flag "-";
        flag zeros_flag "0"; amount "" spec.width; amount "." spec.precision; ending ]

let rec source directives = String.concat "" (List.map directive directives)

and directive = function
  | Flush -> "%!"
  | Text text | Layout (_, text) -> doubled '%' text
  | Convert spec -> conversion spec
  | Open_box inner -> "@[" ^ source inner
  | Open_tag inner -> "@{" ^ source inner
  | Custom _ as custom -> Flags.signature [ custom ]
