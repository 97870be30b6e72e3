(* Oppen's pretty-printing algorithm, behind [Format].

   Tokens wait in a queue until the size of the box or the stretch that they start is known, or until
   it is plain that it does not fit the line. [entered] and [printed] are running totals of width. *)

type stag = ..
type stag += String_tag of string

type formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

type formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

type style = Horizontal | Vertical | All_or_none | Packing | Structural

(* Text before, spaces or indentation, and text after. *)
type gap = string * int * string

type token =
  | Text of string * int * int
  | Break of gap * gap
  | Open of style * int
  | Close
  | Open_table
  | Close_table
  | Set_tab
  | Tab of int * int
  | Newline
  | If_newline
  | Open_mark of stag
  | Close_mark

(* [size] is negative while unknown. [ends_at] is [entered] just after the token came. *)
type entry = Last | Entry of { token : token; width : int; ends_at : int; mutable size : int; mutable next : entry }

type t = {
  mutable first : entry;
  mutable last : entry;
  mutable unsized : entry list;
  mutable boxes : (style * int) list; (* Each with the room that its lines have. *)
  mutable tables : int list list;
  mutable tags : stag list;
  mutable marks : stag list;
  mutable entered : int;
  mutable printed : int;
  mutable room : int;
  mutable indent : int;
  mutable at_line_start : bool;
  mutable depth : int;
  mutable margin : int;
  mutable max_indent : int;
  mutable least_room : int;
  mutable max_depth : int;
  mutable ellipsis : string;
  mutable prints_tags : bool;
  mutable marks_tags : bool;
  mutable out : formatter_out_functions;
  mutable stags : formatter_stag_functions;
}

let infinity = 1000000010
let pop stack = match stack with [] -> [] | _ :: below -> below

(* Printing *)

let write t text = t.out.out_string text 0 (String.length text)

let show t size text start count =
  t.room <- t.room - size;
  t.out.out_string text start count;
  t.at_line_start <- false

let show_all t text = let count = String.length text in if count > 0 then show t count text 0 count

let new_line t box_room (before, offset, after) =
  show_all t before;
  t.out.out_newline ();
  t.at_line_start <- true;
  t.indent <- min t.max_indent (t.margin - box_room + offset);
  t.room <- t.margin - t.indent;
  t.out.out_indent t.indent;
  show_all t after

let same_line t (before, spaces, after) =
  show_all t before;
  t.room <- t.room - spaces;
  t.out.out_spaces spaces;
  show_all t after

let column t = t.margin - t.room

let must_break t style box_room size (before, offset, _) =
  let overflows = size + String.length before > t.room in
  match style with
  | Horizontal -> false
  | Vertical | All_or_none -> true
  | Packing -> overflows
  | Structural -> (not t.at_line_start) && (overflows || t.indent > t.margin - box_room + offset)

let enter_box t style offset size =
  (if column t > t.max_indent then
     match t.boxes with
     | [] -> t.out.out_newline ()
     | (outer, box_room) :: _ -> if box_room > t.room && outer <> Horizontal then new_line t box_room ("", 0, ""));
  let style = if size > t.room || style = Vertical then style else Horizontal in
  t.boxes <- (style, t.room - offset) :: t.boxes

let move_to_tab t stops spaces offset =
  let here = column t in
  let stop =
    match (List.find_opt (fun stop -> stop >= here) stops, stops) with
    | Some stop, _ | None, stop :: _ -> stop
    | None, [] -> here
  in
  if stop >= here then same_line t ("", stop - here + spaces, "") else new_line t t.margin ("", stop + offset, "")

let dequeue t next = t.first <- next; if next == Last then t.last <- Last

let print t size token =
  match token with
  | Text (text, start, count) -> show t size text start count
  | Break (fits, breaks) -> (
    match t.boxes with
    | [] -> ()
    | (style, box_room) :: _ ->
      if must_break t style box_room size breaks then new_line t box_room breaks else same_line t fits)
  | Open (style, offset) -> enter_box t style offset size
  | Close -> t.boxes <- pop t.boxes
  | Open_table -> t.tables <- [] :: t.tables
  | Close_table -> t.tables <- pop t.tables
  | Set_tab -> (
    match t.tables with [] -> () | stops :: outer -> t.tables <- List.merge compare stops [ column t ] :: outer)
  | Tab (spaces, offset) -> ( match t.tables with [] -> () | stops :: _ -> move_to_tab t stops spaces offset)
  | Newline -> ( match t.boxes with [] -> t.out.out_newline () | (_, box_room) :: _ -> new_line t box_room ("", 0, ""))
  | If_newline -> (
    match t.first with
    | Entry skipped when t.indent <> column t ->
      dequeue t skipped.next;
      t.printed <- t.printed - skipped.width;
      t.room <- t.room + skipped.size
    | _ -> ())
  | Open_mark tag -> write t (t.stags.mark_open_stag tag); t.marks <- tag :: t.marks
  | Close_mark -> (
    match t.marks with [] -> () | tag :: outer -> t.marks <- outer; write t (t.stags.mark_close_stag tag))

let rec advance t =
  match t.first with
  | Entry e when e.size >= 0 || t.entered - t.printed >= t.room ->
    dequeue t e.next;
    print t (if e.size >= 0 then e.size else infinity) e.token;
    t.printed <- t.printed + e.width;
    advance t
  | _ -> ()

(* Queueing *)

let enqueue t token width size =
  t.entered <- t.entered + width;
  let entry = Entry { token; width; ends_at = t.entered; size; next = Last } in
  (match t.last with Last -> t.first <- entry | Entry e -> e.next <- entry);
  t.last <- entry

let is_visible t = t.depth < t.max_depth
let command t token = if is_visible t then (enqueue t token 0 0; advance t)

let add_text t size text start count =
  if t.first == Last && size >= 0 then begin
    t.entered <- t.entered + size;
    show t size text start count;
    t.printed <- t.printed + size
  end
  else (enqueue t (Text (text, start, count)) size size; advance t)

let text t size text start count = if is_visible t then add_text t size text start count

(* Ends the newest unsized stretch, if it is of the kind wanted. *)
let settle t ~box =
  match t.unsized with
  | Entry e :: older ->
    if e.ends_at < t.printed then t.unsized <- []
    else if (match e.token with Open _ -> box | _ -> not box) then begin
      e.size <- e.size + t.entered;
      t.unsized <- older
    end
  | _ -> ()

let hint t token width =
  if is_visible t then begin
    enqueue t token width (-t.entered);
    settle t ~box:false;
    t.unsized <- t.last :: t.unsized
  end

let open_box t style offset =
  t.depth <- t.depth + 1;
  if is_visible t then begin
    enqueue t (Open (style, offset)) 0 (-t.entered);
    t.unsized <- t.last :: t.unsized
  end
  else if t.depth = t.max_depth then add_text t (String.length t.ellipsis) t.ellipsis 0 (String.length t.ellipsis)

let close_box t =
  if t.depth > 1 then begin
    if is_visible t then (enqueue t Close 0 0; settle t ~box:false; settle t ~box:true);
    t.depth <- t.depth - 1
  end

let open_table t = t.depth <- t.depth + 1; command t Open_table
let close_table t = if t.depth > 1 && is_visible t then (command t Close_table; t.depth <- t.depth - 1)

let open_tag t tag =
  if t.prints_tags then (t.tags <- tag :: t.tags; t.stags.print_open_stag tag);
  if t.marks_tags then enqueue t (Open_mark tag) 0 0

let close_tag t =
  if t.marks_tags then enqueue t Close_mark 0 0;
  match t.tags with tag :: outer when t.prints_tags -> t.tags <- outer; t.stags.print_close_stag tag | _ -> ()

(* Drops whatever waits, and opens the outermost box. *)
let restart t =
  dequeue t Last;
  t.unsized <- [];
  t.boxes <- [];
  t.tables <- [];
  t.tags <- [];
  t.marks <- [];
  t.entered <- 1;
  t.printed <- 1;
  t.indent <- 0;
  t.depth <- 0;
  t.room <- t.margin;
  open_box t Packing 0

let finish t ~newline =
  List.iter (fun _ -> close_tag t) t.tags;
  while t.depth > 1 do close_box t done;
  t.entered <- infinity;
  advance t;
  if newline then t.out.out_newline ();
  restart t

let set_max_indent t indent =
  if indent > 1 && indent < t.margin then begin
    t.least_room <- t.margin - indent;
    t.max_indent <- indent;
    restart t
  end

let set_margin t margin =
  if margin >= 1 then begin
    t.margin <- min margin (infinity - 1);
    set_max_indent t (if t.max_indent <= t.margin then t.max_indent else max (t.margin - t.least_room) (t.margin / 2))
  end

let default_stags =
  let mark opener tag = match tag with String_tag name -> opener ^ name ^ ">" | _ -> "" in
  { mark_open_stag = mark "<"; mark_close_stag = mark "</"; print_open_stag = ignore; print_close_stag = ignore }

let create out =
  let t =
    { first = Last; last = Last; unsized = []; boxes = []; tables = []; tags = []; marks = []; entered = 1; printed = 1;
      room = 78; indent = 0; at_line_start = true; depth = 0; margin = 78; max_indent = 68; least_room = 10;
      max_depth = max_int; ellipsis = "."; prints_tags = false; marks_tags = false; out; stags = default_stags }
  in
  restart t;
  t

let blanks = "                                                                                "

let rec write_blanks t count =
  if count > 0 then (t.out.out_string blanks 0 (min count 80); write_blanks t (count - 80))

(* Newlines and spaces go through whichever [out_string] is current. *)
let plain_output t out_string out_flush =
  let out_spaces count = write_blanks t count in
  t.out <- { out_string; out_flush; out_newline = (fun () -> write t "\n"); out_spaces; out_indent = out_spaces }
