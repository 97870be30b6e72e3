module Layout = CamlinternalLayout
module Pieces = CamlinternalPrint

type formatter = Layout.t
type tag = string
type stag = Layout.stag = ..
type stag += String_tag = Layout.String_tag
type geometry = { max_indent : int; margin : int }

type formatter_out_functions = Layout.formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

type formatter_stag_functions = Layout.formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

(* Boxes, text and breaks *)

let pp_open_box out offset = Layout.(open_box out Structural offset)
let pp_open_hbox out () = Layout.(open_box out Horizontal 0)
let pp_open_vbox out offset = Layout.(open_box out Vertical offset)
let pp_open_hvbox out offset = Layout.(open_box out All_or_none offset)
let pp_open_hovbox out offset = Layout.(open_box out Packing offset)
let pp_close_box out () = Layout.close_box out
let pp_print_substring_as ~pos ~len out size text = Layout.text out size text pos len
let pp_print_substring ~pos ~len out text = Layout.text out len text pos len
let pp_print_as out size text = Layout.text out size text 0 (String.length text)
let pp_print_string out text = pp_print_as out (String.length text) text
let pp_print_bytes out bytes = pp_print_string out (Bytes.to_string bytes)
let pp_print_char out char = pp_print_string out (String.make 1 char)
let pp_print_bool out b = pp_print_string out (string_of_bool b)
let pp_print_int out n = pp_print_string out (string_of_int n)
let pp_print_float out x = pp_print_string out (string_of_float x)
let pp_print_nothing (_ : formatter) () = ()

let pp_print_custom_break out ~fits:((before, spaces, after) as fits) ~breaks =
  Layout.hint out (Layout.Break (fits, breaks)) (String.length before + spaces + String.length after)

let pp_print_break out spaces offset = Layout.hint out (Layout.Break (("", spaces, ""), ("", offset, ""))) spaces
let pp_print_space out () = pp_print_break out 1 0
let pp_print_cut out () = pp_print_break out 0 0
let pp_force_newline out () = Layout.(command out Newline)
let pp_print_if_newline out () = Layout.(command out If_newline)
let pp_print_flush out () = Layout.finish out ~newline:false; out.Layout.out.out_flush ()
let pp_print_newline out () = Layout.finish out ~newline:true; out.Layout.out.out_flush ()
let pp_open_tbox out () = Layout.open_table out
let pp_close_tbox out () = Layout.close_table out
let pp_set_tab out () = Layout.(command out Set_tab)
let pp_print_tbreak out spaces offset = Layout.(hint out (Tab (spaces, offset)) spaces)
let pp_print_tab out () = pp_print_tbreak out 0 0
let pp_open_stag out tag = Layout.open_tag out tag
let pp_close_stag out () = Layout.close_tag out

(* Settings *)

let pp_infinity = Layout.infinity
let pp_set_margin out margin = Layout.set_margin out margin
let pp_get_margin out () = out.Layout.margin
let pp_set_max_indent out indent = Layout.set_max_indent out indent
let pp_get_max_indent out () = out.Layout.max_indent
let pp_get_geometry out () = { max_indent = out.Layout.max_indent; margin = out.Layout.margin }

let flaw { max_indent; margin } =
  if max_indent < 2 then "max_indent < 2"
  else if margin <= max_indent then "margin <= max_indent"
  else if margin >= pp_infinity then "margin >= pp_infinity"
  else ""

let check_geometry geometry = flaw geometry = ""
let resize out geometry = pp_set_margin out geometry.margin; pp_set_max_indent out geometry.max_indent
let pp_update_geometry out change = resize out (change (pp_get_geometry out ()))

let pp_safe_set_geometry out ~max_indent ~margin =
  if check_geometry { max_indent; margin } then resize out { max_indent; margin }

let pp_set_geometry out ~max_indent ~margin =
  match flaw { max_indent; margin } with
  | "" -> resize out { max_indent; margin }
  | reason -> invalid_arg ("Format.pp_set_geometry: " ^ reason)

let pp_set_max_boxes out depth = if depth > 1 then out.Layout.max_depth <- depth
let pp_get_max_boxes out () = out.Layout.max_depth
let pp_over_max_boxes out () = out.Layout.depth = out.Layout.max_depth
let pp_set_ellipsis_text out text = out.Layout.ellipsis <- text
let pp_get_ellipsis_text out () = out.Layout.ellipsis
let pp_set_print_tags out enabled = out.Layout.prints_tags <- enabled
let pp_get_print_tags out () = out.Layout.prints_tags
let pp_set_mark_tags out enabled = out.Layout.marks_tags <- enabled
let pp_get_mark_tags out () = out.Layout.marks_tags
let pp_set_tags out enabled = pp_set_print_tags out enabled; pp_set_mark_tags out enabled
let pp_set_formatter_out_functions out functions = out.Layout.out <- functions
let pp_get_formatter_out_functions out () = out.Layout.out
let pp_set_formatter_stag_functions out functions = out.Layout.stags <- functions
let pp_get_formatter_stag_functions out () = out.Layout.stags

let pp_set_formatter_output_functions out out_string out_flush =
  out.Layout.out <- { out.Layout.out with out_string; out_flush }

let pp_get_formatter_output_functions out () = (out.Layout.out.out_string, out.Layout.out.out_flush)

let pp_set_formatter_out_channel out channel =
  Layout.plain_output out (output_substring channel) (fun () -> flush channel)

(* Formatters *)

let formatter_of_out_functions functions = Layout.create functions

let make_formatter out_string out_flush =
  let out = Layout.create { out_string; out_flush; out_newline = ignore; out_spaces = ignore; out_indent = ignore } in
  Layout.plain_output out out_string out_flush;
  out

let formatter_of_out_channel channel = make_formatter (output_substring channel) (fun () -> flush channel)
let formatter_of_buffer buffer = make_formatter (Buffer.add_substring buffer) ignore
let std_formatter = formatter_of_out_channel stdout
let err_formatter = formatter_of_out_channel stderr
let stdbuf = Buffer.create 512
let str_formatter = formatter_of_buffer stdbuf

(* Each domain's own formatters *)

module Base = CamlinternalThread

(* Output functions that hold the text back, and pass it on in one piece when they are flushed. *)
let held_back out_string out_flush =
  let held = Buffer.create 512 in
  let pass_on () =
    let text = Buffer.contents held in
    Buffer.clear held;
    out_string text 0 (String.length text);
    out_flush ()
  in
  (Buffer.add_substring held, pass_on)

let synchronized out_string out_flush =
  let out_string, out_flush = held_back out_string out_flush in
  make_formatter out_string out_flush

let make_synchronized_formatter out_string out_flush = Base.Local.make (fun () -> synchronized out_string out_flush)

let synchronized_formatter_of_out_channel channel =
  make_synchronized_formatter (output_substring channel) (fun () -> flush channel)

let[@inline] per_domain first make = Base.Local.make (fun () -> if (Base.self ()).domain.id = 0 then first else make ())
let[@inline] own key first = if Base.threads () then Base.Local.get key else first

let standard channel =
  let out = synchronized (output_substring channel) (fun () -> flush channel) in
  Base.at_domain_exit (pp_print_flush out);
  out

let std_key = per_domain std_formatter (fun () -> standard stdout)
let err_key = per_domain err_formatter (fun () -> standard stderr)
let stdbuf_key = per_domain stdbuf (fun () -> Buffer.create 512)
let[@inline] get_std_formatter () = own std_key std_formatter
let[@inline] get_err_formatter () = own err_key err_formatter
let get_stdbuf () = own stdbuf_key stdbuf
let str_key = per_domain str_formatter (fun () -> formatter_of_buffer (get_stdbuf ()))
let get_str_formatter () = own str_key str_formatter
let flush_standard () = pp_print_flush (get_std_formatter ()) (); pp_print_flush (get_err_formatter ()) ()
let () = at_exit flush_standard

let () =
  let hold_back out channel =
    let out_string, out_flush = held_back (output_substring channel) (fun () -> flush channel) in
    pp_set_formatter_output_functions out out_string out_flush
  in
  if Base.threads () then
    Base.before_first_spawn (fun () ->
      flush_standard ();
      hold_back std_formatter stdout;
      hold_back err_formatter stderr)

let take_text out buffer =
  Layout.finish out ~newline:false;
  let text = Buffer.contents buffer in
  Buffer.reset buffer;
  text

let flush_str_formatter () = take_text (get_str_formatter ()) (get_stdbuf ())

let text_of print =
  let buffer = Buffer.create 64 in
  let out = formatter_of_buffer buffer in
  print out;
  take_text out buffer

type symbolic_output_item =
  | Output_flush
  | Output_newline
  | Output_string of string
  | Output_spaces of int
  | Output_indent of int

type symbolic_output_buffer = symbolic_output_item list ref

let make_symbolic_output_buffer () = ref []
let clear_symbolic_output_buffer items = items := []
let get_symbolic_output_buffer items = List.rev !items
let flush_symbolic_output_buffer items = let all = List.rev !items in items := []; all
let add_symbolic_output_item items item = items := item :: !items

let formatter_of_symbolic_output_buffer items =
  let add = add_symbolic_output_item items in
  Layout.create
    { out_string = (fun text start count -> add (Output_string (String.sub text start count)));
      out_flush = (fun () -> add Output_flush);
      out_newline = (fun () -> add Output_newline);
      out_spaces = (fun count -> add (Output_spaces count));
      out_indent = (fun count -> add (Output_indent count)) }

(* Collections *)

let pp_print_iter ?(pp_sep = pp_print_cut) iter print out collection =
  let started = ref false in
  iter (fun item -> if !started then pp_sep out (); started := true; print out item) collection

let pp_print_list ?pp_sep print out items = pp_print_iter ?pp_sep List.iter print out items
let pp_print_array ?pp_sep print out items = pp_print_iter ?pp_sep Array.iter print out items
let pp_print_seq ?pp_sep print out items = pp_print_iter ?pp_sep Seq.iter print out items

let pp_print_option ?(none = pp_print_nothing) print out option =
  match option with Some x -> print out x | None -> none out ()

let pp_print_result ~ok ~error out result = match result with Ok x -> ok out x | Error e -> error out e

let pp_print_either ~left ~right out either =
  match either with Either.Left x -> left out x | Either.Right y -> right out y

let pp_print_text out text =
  let start = ref 0 in
  let word_until stop = pp_print_substring ~pos:!start ~len:(stop - !start) out text; start := stop + 1 in
  String.iteri
    (fun i char ->
      if char = ' ' then (word_until i; pp_print_space out ())
      else if char = '\n' then (word_until i; pp_force_newline out ()))
    text;
  if !start < String.length text then word_until (String.length text)

(* Formats *)

let open_described_box out description =
  let invalid () = failwith ("invalid box description \"" ^ String.escaped description ^ "\"") in
  let text = String.trim description in
  let rec name_end i = if i < String.length text && text.[i] >= 'a' && text.[i] <= 'z' then name_end (i + 1) else i in
  let cut = name_end 0 in
  let offset =
    match String.trim (String.sub text cut (String.length text - cut)) with
    | "" -> 0
    | digits -> ( match int_of_string_opt digits with Some offset -> offset | None -> invalid ())
  in
  let style : Layout.style =
    match String.sub text 0 cut with
    | "" | "b" -> Structural
    | "h" -> Horizontal
    | "v" -> Vertical
    | "hv" -> All_or_none
    | "hov" -> Packing
    | _ -> invalid ()
  in
  Layout.open_box out style offset

let follow_hint out (hint : CamlinternalDirective.layout) source =
  match hint with
  | Close_box -> pp_close_box out ()
  | Close_tag -> pp_close_stag out ()
  | Flush_only -> pp_print_flush out ()
  | Newline -> pp_force_newline out ()
  | Flush_newline -> pp_print_newline out ()
  | Escape -> pp_print_char out source.[1]
  | Stop -> pp_print_string out source
  | Break (spaces, offset) -> pp_print_break out spaces offset
  | Size _ -> ()

(* With [as_text], the printers of [%a] and [%t] take [()] and give a string. *)
let rec render ~as_text out (pieces : Pieces.piece list) =
  match pieces with
  | [] -> ()
  | Hint (Size size, _) :: Data text :: rest -> pp_print_as out size text; render ~as_text out rest
  | Hint (Size size, _) :: Call print :: rest when as_text ->
    pp_print_as out size (Obj.obj (print (Obj.repr ())));
    render ~as_text out rest
  | piece :: rest ->
    (match piece with
     | Data text -> pp_print_string out text
     | Flushing -> pp_print_flush out ()
     | Call print ->
       if as_text then pp_print_string out (Obj.obj (print (Obj.repr ()))) else ignore (print (Obj.repr out))
     | Hint (hint, source) -> follow_hint out hint source
     | Box [] -> pp_open_box out 0
     | Box inner -> open_described_box out (between_brackets ~as_text inner)
     | Tag inner -> pp_open_stag out (String_tag (between_brackets ~as_text inner)));
    render ~as_text out rest

and between_brackets ~as_text pieces =
  let text = match pieces with [ Data text ] -> text | _ -> text_of (fun out -> render ~as_text out pieces) in
  if String.length text < 2 then text else String.sub text 1 (String.length text - 2)

let kfprintf finish out format = Pieces.collect (fun pieces -> render ~as_text:false out pieces; finish out) format
let kdprintf finish format = Pieces.collect (fun pieces -> finish (fun out -> render ~as_text:false out pieces)) format

let to_text ~as_text finish format =
  Pieces.collect (fun pieces -> finish (text_of (fun out -> render ~as_text out pieces))) format

let kasprintf finish format = to_text ~as_text:false finish format
let ksprintf finish format = to_text ~as_text:true finish format
let ikfprintf finish (out : formatter) format = Pieces.discard (fun () -> finish out) format
let fprintf out format = kfprintf ignore out format
let ifprintf out format = ikfprintf ignore out format
let printf format = fprintf (get_std_formatter ()) format
let eprintf format = fprintf (get_err_formatter ()) format
let sprintf format = ksprintf (fun text -> text) format
let asprintf format = kasprintf (fun text -> text) format
let dprintf format = kdprintf (fun print -> print) format

(* The same on the standard formatter *)

let print_substring ~pos ~len text = pp_print_substring ~pos ~len (get_std_formatter ()) text
let print_substring_as ~pos ~len size text = pp_print_substring_as ~pos ~len (get_std_formatter ()) size text
let set_geometry ~max_indent ~margin = pp_set_geometry (get_std_formatter ()) ~max_indent ~margin
let safe_set_geometry ~max_indent ~margin = pp_safe_set_geometry (get_std_formatter ()) ~max_indent ~margin
let open_box x = pp_open_box (get_std_formatter ()) x
let close_box () = pp_close_box (get_std_formatter ()) ()
let open_hbox () = pp_open_hbox (get_std_formatter ()) ()
let open_vbox x = pp_open_vbox (get_std_formatter ()) x
let open_hvbox x = pp_open_hvbox (get_std_formatter ()) x
let open_hovbox x = pp_open_hovbox (get_std_formatter ()) x
let print_string x = pp_print_string (get_std_formatter ()) x
let print_bytes x = pp_print_bytes (get_std_formatter ()) x
let print_as x y = pp_print_as (get_std_formatter ()) x y
let print_int x = pp_print_int (get_std_formatter ()) x
let print_float x = pp_print_float (get_std_formatter ()) x
let print_char x = pp_print_char (get_std_formatter ()) x
let print_bool x = pp_print_bool (get_std_formatter ()) x
let print_space () = pp_print_space (get_std_formatter ()) ()
let print_cut () = pp_print_cut (get_std_formatter ()) ()
let print_break x y = pp_print_break (get_std_formatter ()) x y
let force_newline () = pp_force_newline (get_std_formatter ()) ()
let print_if_newline () = pp_print_if_newline (get_std_formatter ()) ()
let print_flush () = pp_print_flush (get_std_formatter ()) ()
let print_newline () = pp_print_newline (get_std_formatter ()) ()
let set_margin x = pp_set_margin (get_std_formatter ()) x
let get_margin () = pp_get_margin (get_std_formatter ()) ()
let set_max_indent x = pp_set_max_indent (get_std_formatter ()) x
let get_max_indent () = pp_get_max_indent (get_std_formatter ()) ()
let update_geometry x = pp_update_geometry (get_std_formatter ()) x
let get_geometry () = pp_get_geometry (get_std_formatter ()) ()
let set_max_boxes x = pp_set_max_boxes (get_std_formatter ()) x
let get_max_boxes () = pp_get_max_boxes (get_std_formatter ()) ()
let over_max_boxes () = pp_over_max_boxes (get_std_formatter ()) ()
let open_tbox () = pp_open_tbox (get_std_formatter ()) ()
let close_tbox () = pp_close_tbox (get_std_formatter ()) ()
let set_tab () = pp_set_tab (get_std_formatter ()) ()
let print_tab () = pp_print_tab (get_std_formatter ()) ()
let print_tbreak x y = pp_print_tbreak (get_std_formatter ()) x y
let set_ellipsis_text x = pp_set_ellipsis_text (get_std_formatter ()) x
let get_ellipsis_text () = pp_get_ellipsis_text (get_std_formatter ()) ()
let open_stag x = pp_open_stag (get_std_formatter ()) x
let close_stag () = pp_close_stag (get_std_formatter ()) ()
let set_tags x = pp_set_tags (get_std_formatter ()) x
let set_print_tags x = pp_set_print_tags (get_std_formatter ()) x
let set_mark_tags x = pp_set_mark_tags (get_std_formatter ()) x
let get_print_tags () = pp_get_print_tags (get_std_formatter ()) ()
let get_mark_tags () = pp_get_mark_tags (get_std_formatter ()) ()
let set_formatter_out_channel x = pp_set_formatter_out_channel (get_std_formatter ()) x
let set_formatter_output_functions x y = pp_set_formatter_output_functions (get_std_formatter ()) x y
let get_formatter_output_functions () = pp_get_formatter_output_functions (get_std_formatter ()) ()
let set_formatter_out_functions x = pp_set_formatter_out_functions (get_std_formatter ()) x
let get_formatter_out_functions () = pp_get_formatter_out_functions (get_std_formatter ()) ()
let set_formatter_stag_functions x = pp_set_formatter_stag_functions (get_std_formatter ()) x
let get_formatter_stag_functions () = pp_get_formatter_stag_functions (get_std_formatter ()) ()
