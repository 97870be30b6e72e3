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
let register_printer printer = CamlinternalExit.(printers := printer :: !printers)
let complain exn = prerr_endline ("Uncaught exception: " ^ to_string exn)
let print f x = try f x with exn -> complain exn; raise exn
let catch f x = try f x with exn -> flush stdout; complain exn; exit 2
let string_of_extension_constructor v = CamlinternalExit.plain (Obj.obj v)
let exn_slot_id exn = Obj.Extension_constructor.(id (of_val exn))
let exn_slot_name exn = Obj.Extension_constructor.(name (of_val exn))

(* No backtrace is recorded, so each is empty and no slot exists. *)

type raw_backtrace_entry = int
type raw_backtrace = raw_backtrace_entry array
type backtrace_slot = |
type raw_backtrace_slot = backtrace_slot

type location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}

let recording = ref false
let record_backtrace wanted = recording := wanted
let backtrace_status () = !recording
let get_raw_backtrace () : raw_backtrace = [||]
let get_callstack (_ : int) = get_raw_backtrace ()
let get_backtrace () = ""
let print_backtrace (_ : out_channel) = ()
let raw_backtrace_entries (backtrace : raw_backtrace) = backtrace
let raw_backtrace_length (_ : raw_backtrace) = 0
let raw_backtrace_to_string (_ : raw_backtrace) = ""
let print_raw_backtrace (_ : out_channel) (_ : raw_backtrace) = ()
let raise_with_backtrace exn (_ : raw_backtrace) = raise exn
let backtrace_slots (_ : raw_backtrace) = None
let backtrace_slots_of_raw_entry (_ : raw_backtrace_entry) = None

let get_raw_backtrace_slot (_ : raw_backtrace) (_ : int) =
  invalid_arg "Printexc.get_raw_backtrace_slot: index out of bounds"

let convert_raw_backtrace_slot (slot : raw_backtrace_slot) = slot
let get_raw_backtrace_next_slot (_ : raw_backtrace_slot) = None

module Slot = struct
  type t = backtrace_slot

  let is_raise (_ : t) = false
  let is_inline (_ : t) = false
  let location (_ : t) = None
  let name (_ : t) = None
  let format (_ : int) (_ : t) = None
end

let default_uncaught_exception_handler exn (_ : raw_backtrace) =
  prerr_endline ("Fatal error: exception " ^ to_string exn)

let set_uncaught_exception_handler handle = CamlinternalExit.handler := Some (fun exn -> handle exn [||])

(* As in OCaml, a program that uses this module words its fatal error with [to_string]. *)
let () = set_uncaught_exception_handler default_uncaught_exception_handler
