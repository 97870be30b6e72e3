type spec =
  | Unit of (unit -> unit)
  | Bool of (bool -> unit)
  | Set of bool ref
  | Clear of bool ref
  | String of (string -> unit)
  | Set_string of string ref
  | Int of (int -> unit)
  | Set_int of int ref
  | Float of (float -> unit)
  | Set_float of float ref
  | Tuple of spec list
  | Symbol of string list * (string -> unit)
  | Rest of (string -> unit)
  | Rest_all of (string list -> unit)
  | Expand of (string -> string array)

type key = string
type doc = string
type usage_msg = string
type anon_fun = string -> unit

exception Help of string
exception Bad of string

(* Ends a parse, with a sentence about the mistake or with none for [-help]. *)
exception Stop of string option

let current = ref 0
let is_help key = key = "-help" || key = "--help"
let find key options = List.find_map (fun (name, spec, _) -> if name = key then Some spec else None) options

(* Usage *)

let with_help options =
  let missing = List.filter (fun key -> Option.is_none (find key options)) [ "-help"; "--help" ] in
  options @ List.map (fun key -> (key, Unit (fun () -> raise (Stop None)), " Display this list of options")) missing

let choices opener separator closer symbols =
  if symbols = [] then "<none>" else opener ^ String.concat separator symbols ^ closer

let usage_string options message =
  let line (key, spec, doc) =
    let symbols = match spec with Symbol (symbols, _) -> choices "{" "|" "}" symbols | _ -> "" in
    if doc = "" then "" else "  " ^ key ^ " " ^ symbols ^ doc ^ "\n"
  in
  String.concat "" (message :: "\n" :: List.map line (with_help options))

let usage options message = prerr_string (usage_string options message)

(* Where a doc's description starts: after its first tab, or else its first space, and any spaces. *)
let description_start doc =
  let rec past_spaces i = if i < String.length doc && doc.[i] = ' ' then past_spaces (i + 1) else i in
  match (String.index_opt doc '\t', String.index_opt doc ' ') with
  | Some gap, _ | None, Some gap -> past_spaces (gap + 1)
  | None, None -> String.length doc

let align ?(limit = max_int) options =
  let options = with_help options in
  let lead (key, spec, doc) = String.length key + match spec with Symbol _ -> 0 | _ -> description_start doc in
  let column = min limit (List.fold_left (fun widest option -> max widest (lead option)) 0 options) in
  let pad ((key, spec, doc) as option) =
    let start = description_start doc in
    let plain =
      match String.index_opt doc '\t' with
      | Some tab -> String.mapi (fun i char -> if i = tab then ' ' else char) doc
      | None -> doc
    in
    match spec with
    | _ when doc = "" -> option
    | Symbol _ -> (key, spec, "\n" ^ String.make (max 0 (column - start) + 3) ' ' ^ plain)
    | _ ->
      let spaces = String.make (max 0 (column - lead option)) ' ' in
      (key, spec, String.sub plain 0 start ^ spaces ^ String.sub plain start (String.length plain - start))
  in
  List.map pad options

(* Parsing *)

let stop sentence = raise (Stop (Some sentence))

(* Acts on the option at [!position], which is [written] and may carry a value after [=]. *)
let obey ~expands position words written attached spec =
  let wrong given expected = stop ("wrong argument '" ^ given ^ "'; option '" ^ written ^ "' expects " ^ expected) in
  let no_argument () = Option.iter (fun given -> wrong given "no argument") attached in
  let has_next () = !position + 1 < Array.length !words in
  let with_argument expected convert action =
    let given =
      match attached with
      | Some given -> given
      | None -> if has_next () then !words.(!position + 1) else stop ("option '" ^ written ^ "' needs an argument")
    in
    (match convert given with Some x -> action x | None -> wrong given expected);
    if attached = None then incr position
  in
  let rec act spec =
    match spec with
    | Unit action -> no_argument (); action ()
    | Set flag -> no_argument (); flag := true
    | Clear flag -> no_argument (); flag := false
    | Bool action -> with_argument "a boolean" bool_of_string_opt action
    | String action -> with_argument "a string" Option.some action
    | Int action -> with_argument "an integer" int_of_string_opt action
    | Float action -> with_argument "a float" float_of_string_opt action
    | Set_string cell -> act (String (( := ) cell))
    | Set_int cell -> act (Int (( := ) cell))
    | Set_float cell -> act (Float (( := ) cell))
    | Symbol (symbols, action) ->
      with_argument ("one of: " ^ choices "" " " "" symbols)
        (fun given -> List.find_opt (String.equal given) symbols) action
    | Tuple specs -> no_argument (); List.iter act specs
    | Rest action -> no_argument (); while has_next () do act (String action) done
    | Rest_all action ->
      let rest = ref [] in
      act (Rest (fun word -> rest := word :: !rest));
      action (List.rev !rest)
    | Expand expand ->
      if not expands then invalid_arg "Arg.Expand is is only allowed with Arg.parse_and_expand_argv_dynamic";
      let added = ref [||] in
      act (String (fun given -> added := expand given));
      let cut = !position + 1 in
      words := Array.concat [ Array.sub !words 0 cut; !added; Array.sub !words cut (Array.length !words - cut) ]
  in
  act spec

let run ~expands position words options anonymous message =
  let program = if !position < Array.length !words then !words.(!position) else "(?)" in
  let take word =
    let key, attached =
      match String.index_opt word '=' with
      | Some at when Option.is_none (find word !options) ->
        (String.sub word 0 at, Some (String.sub word (at + 1) (String.length word - at - 1)))
      | _ -> (word, None)
    in
    if not (String.starts_with ~prefix:"-" word) then anonymous word
    else
      match find key !options with
      | Some spec -> obey ~expands position words word attached spec
      | None -> if is_help word then raise (Stop None) else stop ("unknown option '" ^ word ^ "'")
  in
  incr position;
  while !position < Array.length !words do
    (try take !words.(!position) with
     | Stop None -> raise (Help (usage_string !options message))
     | Stop (Some sentence) | Bad sentence ->
       raise (Bad (program ^ ": " ^ sentence ^ ".\n" ^ usage_string !options message)));
    incr position
  done

let parse_and_expand_argv_dynamic position words options anonymous message =
  run ~expands:true position words options anonymous message

let parse_argv_dynamic ?(current = current) words options anonymous message =
  run ~expands:false current (ref words) options anonymous message

let parse_argv ?current words options anonymous message =
  parse_argv_dynamic ?current words (ref options) anonymous message

let or_exit parse = try parse () with Help text -> print_string text; exit 0 | Bad text -> prerr_string text; exit 2
let parse_dynamic options anonymous message = or_exit (fun () -> parse_argv_dynamic Sys.argv options anonymous message)
let parse options anonymous message = parse_dynamic (ref options) anonymous message

let parse_expand options anonymous message =
  or_exit (fun () -> run ~expands:true (ref !current) (ref Sys.argv) (ref options) anonymous message)

(* Files of arguments *)

let read_words terminator path =
  let channel = open_in_bin path and text = Buffer.create 256 in
  (try while true do Buffer.add_channel text channel 4096 done with End_of_file -> close_in channel);
  match List.rev (String.split_on_char terminator (Buffer.contents text)) with
  | "" :: words | words -> Array.of_list (List.rev words)

let write_words terminator path words =
  let channel = open_out_bin path in
  Array.iter (fun word -> output_string channel word; output_char channel terminator) words;
  close_out channel

let without_return line =
  if String.ends_with ~suffix:"\r" line then String.sub line 0 (String.length line - 1) else line

let read_arg path = Array.map without_return (read_words '\n' path)
let read_arg0 path = read_words '\000' path
let write_arg path words = write_words '\n' path words
let write_arg0 path words = write_words '\000' path words
