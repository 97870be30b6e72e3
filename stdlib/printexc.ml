type t = exn = ..

let located (file, line, column) width phrase =
  let columns = string_of_int column ^ "-" ^ string_of_int (column + width) in
  "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ columns ^ ": " ^ phrase

let to_string_default exn =
  match exn with
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> located place 5 "Pattern matching failed"
  | Assert_failure place -> located place 6 "Assertion failed"
  | Undefined_recursive_module place -> located place 6 "Undefined recursive module"
  | _ -> CamlinternalExit.plain exn

let use_printers exn = CamlinternalExit.use_printers exn
let to_string exn = match use_printers exn with Some text -> text | None -> to_string_default exn
let register_printer printer = CamlinternalThread.update CamlinternalExit.printers (fun older -> printer :: older)
let complain exn = prerr_endline ("Uncaught exception: " ^ to_string exn)
let print f x = try f x with exn -> complain exn; raise exn
let catch f x = try f x with exn -> flush stdout; complain exn; exit 2
let string_of_extension_constructor v = CamlinternalExit.plain (Obj.obj v)
let exn_slot_id exn = Obj.Extension_constructor.(id (of_val exn))
let exn_slot_name exn = Obj.Extension_constructor.(name (of_val exn))

module Trace = CamlinternalTrace

type raw_backtrace_entry = int
type raw_backtrace = Trace.t
type backtrace_slot = Trace.slot
type raw_backtrace_slot = raw_backtrace_entry

type location = Trace.location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}

external raise_with_backtrace : exn -> raw_backtrace -> 'a = "%raise_with_backtrace"

let record_backtrace = Trace.want
let backtrace_status = Trace.is_wanted
let get_raw_backtrace = Trace.latest

external get_callstack : int -> raw_backtrace = "caml_get_current_callstack"

let raw_backtrace_entries (backtrace : raw_backtrace) = backtrace
let raw_backtrace_length (backtrace : raw_backtrace) = Array.length backtrace
let raw_backtrace_to_string = Trace.text
let print_raw_backtrace channel backtrace = output_string channel (Trace.text backtrace)
let get_backtrace () = Trace.text (Trace.latest ())
let print_backtrace channel = print_raw_backtrace channel (Trace.latest ())
let backtrace_slots backtrace = if Array.length backtrace = 0 then None else Some (Array.map Trace.slot backtrace)
let backtrace_slots_of_raw_entry entry = Some [| Trace.slot entry |]

let get_raw_backtrace_slot (backtrace : raw_backtrace) index =
  if index < 0 || index >= Array.length backtrace then
    invalid_arg "Printexc.get_raw_backtrace_slot: index out of bounds"
  else backtrace.(index)

let convert_raw_backtrace_slot = Trace.slot

(* An inlined call has an entry of its own. *)
let get_raw_backtrace_next_slot (_ : raw_backtrace_slot) = None

module Slot = struct
  type t = backtrace_slot

  let is_raise (slot : t) = slot.is_raise
  let is_inline (_ : t) = false
  let location (slot : t) = Some slot.location
  let name (slot : t) = Some slot.name
  let format position slot = Some (Trace.line position slot)
end

let default_uncaught_exception_handler exn backtrace =
  prerr_endline ("Fatal error: exception " ^ to_string exn);
  print_raw_backtrace stderr backtrace;
  flush stderr

let set_uncaught_exception_handler = Trace.report_with

(* As in OCaml, a program that uses this module words its fatal error with [to_string]. *)
let () = set_uncaught_exception_handler default_uncaught_exception_handler
