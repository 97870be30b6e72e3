type location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}

type slot = { is_raise : bool; name : string; location : location }
type t = int array

(* The compiler makes these two constants, so a program without backtraces holds none of the rest. *)
external exist : unit -> bool = "mlc_has_backtraces" [@@noalloc]
external are_reported : unit -> bool = "mlc_reports_backtrace" [@@noalloc]

external switch : bool -> unit = "mlc_trace_switch" [@@noalloc]
external record : bool -> unit = "mlc_trace_record" [@@noalloc]
external recorded : unit -> t = "mlc_trace_get"
external replace : exn -> t -> unit = "mlc_trace_restore" [@@noalloc]
external slot : int -> slot = "mlc_trace_slot"
external setting : char -> int = "mlc_run_parameter" [@@noalloc]
external length : t -> int = "%array_length"
external get : t -> int -> int = "%array_safe_get"

let asked : bool option ref = ref None
let is_wanted () = match !asked with Some is_wanted -> is_wanted | None -> setting 'b' > 0

let want is_on =
  if is_on <> is_wanted () then record (is_on || are_reported ());
  asked := Some is_on

let latest () = if exist () && is_wanted () then recorded () else [||]
let restore exn trace = if exist () then replace exn trace
let slot number = slot number

let line position { is_raise; name; location = at } =
  let event =
    match (is_raise, position) with
    | true, 0 -> "Raised at "
    | true, _ -> "Re-raised at "
    | false, 0 -> "Raised by primitive operation at "
    | false, _ -> "Called from "
  in
  let span first last = string_of_int first ^ "-" ^ string_of_int last in
  let lines =
    if at.end_line = at.line_number then "line " ^ string_of_int at.line_number
    else "lines " ^ span at.line_number at.end_line
  in
  event ^ name ^ " in file \"" ^ at.filename ^ "\", " ^ lines ^ ", characters " ^ span at.start_char at.end_col

let text trace =
  let rec between first last =
    let middle = (first + last) / 2 in
    if first = last then line first (slot (get trace first)) ^ "\n"
    else between first middle ^ between (middle + 1) last
  in
  if exist () && length trace > 0 then between 0 (length trace - 1) else ""

let report_with report =
  CamlinternalExit.handler :=
    Some (fun exn ->
      let trace = if are_reported () then recorded () else latest () in
      fun () -> report exn trace)

let () =
  if exist () then begin
    switch (are_reported () || is_wanted ());
    report_with (fun exn trace -> CamlinternalExit.report exn; prerr_string (text trace))
  end
