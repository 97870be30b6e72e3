module Regexp = CamlinternalRegexp

type regexp = Regexp.t
type split_result = Text of string | Delim of string

let between text start stop = String.sub text start (stop - start)
let string_before text stop = between text 0 stop
let string_after text start = between text start (String.length text)
let first_chars text count = string_before text count
let last_chars text count = string_after text (String.length text - count)

let quote text =
  let quoted = Buffer.create (String.length text) in
  let add char =
    if String.contains "[]*.\\?+^$" char then Buffer.add_char quoted '\\';
    Buffer.add_char quoted char
  in
  String.iter add text;
  Buffer.contents quoted

let regexp pattern = Regexp.compile ~fold_case:false pattern
let regexp_case_fold pattern = Regexp.compile ~fold_case:true pattern
let regexp_string text = regexp (quote text)
let regexp_string_case_fold text = regexp_case_fold (quote text)

(* Matching *)

let only_latest = ref [||]
let latest_key = CamlinternalThread.Local.make (fun () -> ref [||])
let[@inline] latest () = if CamlinternalThread.threads () then CamlinternalThread.Local.get latest_key else only_latest
let record groups = latest () := groups; Array.length groups > 0
let checked name text at = if at < 0 || at > String.length text then invalid_arg name else at

let string_match regexp text at =
  record (Regexp.match_at ~partial:false regexp text (checked "Str.string_match" text at))

let string_partial_match regexp text at =
  record (Regexp.match_at ~partial:true regexp text (checked "Str.string_partial_match" text at))

let search name step regexp text at =
  if record (Regexp.search regexp text (checked name text at) ~step) then !(latest ()).(0) else raise Not_found

let search_forward regexp text at = search "Str.search_forward" 1 regexp text at
let search_backward regexp text at = search "Str.search_backward" (-1) regexp text at

let edge name group side =
  if group < 0 || 2 * group >= Array.length !(latest ()) then invalid_arg name;
  match !(latest ()).((2 * group) + side) with -1 -> raise Not_found | at -> at

let group_beginning group = edge "Str.group_beginning" group 0
let group_end group = edge "Str.group_end" group 1
let matched_group group text = between text (edge "Str.matched_group" group 0) (group_end group)
let match_beginning () = group_beginning 0
let match_end () = group_end 0
let matched_string text = matched_group 0 text

(* The start and end of the first match from [at] on. *)
let next_match regexp text at =
  if at <= String.length text && record (Regexp.search regexp text at ~step:1) then
    Some (!(latest ()).(0), !(latest ()).(1))
  else None

(* Replacing *)

let replace_matched template text =
  let result = Buffer.create 32 and total = String.length template in
  let rec from i =
    if i = total then Buffer.contents result
    else if template.[i] <> '\\' then (Buffer.add_char result template.[i]; from (i + 1))
    else if i + 1 = total then failwith "Str.replace: illegal backslash sequence"
    else begin
      Buffer.add_string result
        (match template.[i + 1] with
         | '\\' -> "\\"
         | '0' .. '9' as digit -> (
           try matched_group (Char.code digit - 48) text
           with Not_found | Invalid_argument _ -> failwith "Str.replace: reference to unmatched group")
         | _ -> String.sub template i 2);
      from (i + 2)
    end
  in
  from 0

let substitute limit regexp replacement text =
  let result = Buffer.create (String.length text) in
  let rec from limit copied at =
    match if limit = 0 then None else next_match regexp text at with
    | None -> Buffer.add_substring result text copied (String.length text - copied)
    | Some (start, stop) ->
      Buffer.add_substring result text copied (start - copied);
      Buffer.add_string result (replacement text);
      from (limit - 1) stop (if stop = start then stop + 1 else stop)
  in
  from limit 0 0;
  Buffer.contents result

let global_substitute regexp replacement text = substitute max_int regexp replacement text
let substitute_first regexp replacement text = substitute 1 regexp replacement text
let global_replace regexp template text = global_substitute regexp (replace_matched template) text
let replace_first regexp template text = substitute_first regexp (replace_matched template) text

(* Splitting *)

(* An empty delimiter counts only past [at]. *)
let next_delimiter regexp text at =
  match next_match regexp text at with Some (_, stop) when stop = at -> next_match regexp text (at + 1) | found -> found

(* The fields, each with the delimiter after it, the last first; and where the rest starts. *)
let rec cut regexp text limit at earlier =
  match if limit = 1 || at >= String.length text then None else next_delimiter regexp text at with
  | None -> (earlier, string_after text at)
  | Some (start, stop) -> cut regexp text (limit - 1) stop ((between text at start, between text start stop) :: earlier)

let fields earlier last = List.fold_left (fun later (field, _) -> field :: later) last earlier

let bounded_split regexp text limit =
  let earlier, rest = cut regexp text limit (if string_match regexp text 0 then match_end () else 0) [] in
  fields earlier (if rest = "" then [] else [ rest ])

let bounded_split_delim regexp text limit =
  let earlier, rest = cut regexp text limit 0 [] in
  if text = "" then [] else fields earlier [ rest ]

let bounded_full_split regexp text limit =
  let earlier, rest = cut regexp text limit 0 [] in
  let with_text field later = if field = "" then later else Text field :: later in
  List.fold_left (fun later (field, delimiter) -> with_text field (Delim delimiter :: later))
    (with_text rest []) earlier

let split regexp text = bounded_split regexp text 0
let split_delim regexp text = bounded_split_delim regexp text 0
let full_split regexp text = bounded_full_split regexp text 0
