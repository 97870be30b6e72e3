type linking_error =
  | Undefined_global of string | Unavailable_primitive of string | Uninitialized_global of string

type error =
  | Not_a_bytecode_file of string
  | Inconsistent_import of string
  | Unavailable_unit of string
  | Unsafe_file
  | Linking_error of string * linking_error
  | Corrupted_interface of string
  | Cannot_open_dynamic_library of exn
  | Library's_module_initializers_failed of exn
  | Inconsistent_implementation of string
  | Module_already_loaded of string
  | Private_library_cannot_implement_interface of string

exception Error of error

external unit_names : unit -> string list = "%unit_names"

let is_native = true

let error_message error =
  match error with
  | Cannot_open_dynamic_library (Failure reason) -> reason
  | _ -> "a plugin cannot be loaded"

let () =
  Printexc.register_printer (function Error error -> Some ("Dynlink.Error (" ^ error_message error ^ ")") | _ -> None)

let loadfile path =
  let reason = "cannot load " ^ path ^ ": this program was compiled whole by mlc, and takes no plugins" in
  raise (Error (Cannot_open_dynamic_library (Failure reason)))

let loadfile_private path = loadfile path
let adapt_filename path = Filename.chop_extension path ^ ".cmxs"
let set_allowed_units (_ : string list) = ()
let allow_only (_ : string list) = ()
let prohibit (_ : string list) = ()
let allow_unsafe_modules (_ : bool) = ()
let main_program_units () = List.sort String.compare (unit_names ())
let public_dynamically_loaded_units () : string list = []
let all_units () = main_program_units ()
let unsafe_get_global_value ~bytecode_or_asm_symbol:(_ : string) : Obj.t option = None
