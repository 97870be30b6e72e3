(** Loading code at run time, which a program that was compiled whole cannot do. It can name this module, and each
    attempt to load raises [Error]. *)

val is_native : bool

(** Raise [Error (Cannot_open_dynamic_library (Failure reason))]. *)
val loadfile : string -> unit
val loadfile_private : string -> unit

(** The name of the native plugin for a [.cmo] or [.cma] file. *)
val adapt_filename : string -> string

(** What a plugin may use. With no plugin, these have no effect. *)
val set_allowed_units : string list -> unit
val allow_only : string list -> unit
val prohibit : string list -> unit
val allow_unsafe_modules : bool -> unit

(** The units of the program, those that were loaded, and both. *)
val main_program_units : unit -> string list
val public_dynamically_loaded_units : unit -> string list
val all_units : unit -> string list

(** Why loading failed. Only [Cannot_open_dynamic_library] is ever raised. *)
type linking_error = private
  | Undefined_global of string | Unavailable_primitive of string | Uninitialized_global of string

type error = private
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

(** An error in words. *)
val error_message : error -> string

(** Always [None]: no value keeps a symbol. *)
val unsafe_get_global_value : bytecode_or_asm_symbol:string -> Obj.t option
