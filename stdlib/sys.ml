external file_exists : string -> bool = "caml_sys_file_exists"
external is_directory : string -> bool = "caml_sys_is_directory"
external is_regular_file : string -> bool = "caml_sys_is_regular_file"
external remove : string -> unit = "caml_sys_remove"
external rename : string -> string -> unit = "caml_sys_rename"
external getenv : string -> string = "caml_sys_getenv"
external command : string -> int = "caml_sys_system_command"
external time : unit -> (float [@unboxed]) = "caml_sys_time" "caml_sys_time_unboxed" [@@noalloc]
external chdir : string -> unit = "caml_sys_chdir"
external mkdir : string -> int -> unit = "caml_sys_mkdir"
external rmdir : string -> unit = "caml_sys_rmdir"
external getcwd : unit -> string = "caml_sys_getcwd"
external readdir : string -> string array = "caml_sys_read_directory"
external opaque_identity : 'a -> 'a = "%opaque"
external arguments : unit -> string array = "mlc_sys_argv"
external executable : unit -> string = "caml_sys_executable_name"
external set_disposition : int -> int -> int = "mlc_sys_set_disposition"

type backend_type = Native | Bytecode | Other of string

let argv = arguments ()
let executable_name = executable ()
let getenv_opt name = match getenv name with text -> Some text | exception Not_found -> None
let interactive = ref false
let os_type = "Unix"
let backend_type = Native
let unix = true
let win32 = false
let cygwin = false
let word_size = 64
let int_size = 63
let big_endian = false
let max_array_length = (1 lsl 54) - 1
let max_floatarray_length = max_array_length
let max_string_length = (8 * max_array_length) - 1
let runtime_variant () = ""
let runtime_parameters () = ""

(* Signals. A signal is only noted, and the next poll calls [poll_actions]. *)

type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

external next_signal : unit -> int = "mlc_sys_next_signal" [@@noalloc]
external portable_signal : int -> int = "mlc_sys_portable_signal" [@@noalloc]

external end_signal : int -> unit = "mlc_sys_end_signal" [@@noalloc]
external at_poll : (unit -> unit) -> unit = "mlc_set_signal_action" [@@noalloc]

let handlers : (int * (int -> unit)) list ref = ref []

let rec poll_actions () =
  match next_signal () with
  | 0 -> ()
  | number -> (
    match match List.assoc_opt number !handlers with Some handle -> handle number | None -> () with
    | () -> end_signal number; poll_actions ()
    | exception error -> end_signal number; raise error)

let[@inline never] replace number behavior =
  let number = portable_signal number in
  let handler = List.assoc_opt number !handlers and others = List.remove_assoc number !handlers in
  let all = match behavior with Signal_handle handle -> (number, handle) :: others | _ -> others in
  let before =
    set_disposition number (match behavior with Signal_default -> 0 | Signal_ignore -> 1 | Signal_handle _ -> 2)
  in
  handlers := all;
  match handler with Some handle -> Signal_handle handle | None -> if before = 1 then Signal_ignore else Signal_default

(* Inlined, so that a program that only ignores signals is seen to need no polls. *)
let[@inline] signal number behavior =
  (match behavior with Signal_handle _ -> at_poll poll_actions | _ -> ());
  replace number behavior

let[@inline] set_signal number behavior = ignore (signal number behavior)

let sigabrt = -1 and sigalrm = -2 and sigfpe = -3 and sighup = -4 and sigill = -5 and sigint = -6 and sigkill = -7
let sigpipe = -8 and sigquit = -9 and sigsegv = -10 and sigterm = -11 and sigusr1 = -12 and sigusr2 = -13
let sigchld = -14 and sigcont = -15 and sigstop = -16 and sigtstp = -17 and sigttin = -18 and sigttou = -19
let sigvtalrm = -20 and sigprof = -21 and sigbus = -22 and sigpoll = -23 and sigsys = -24 and sigtrap = -25
let sigurg = -26 and sigxcpu = -27 and sigxfsz = -28

exception Break

let catch_break catches = set_signal sigint (if catches then Signal_handle (fun _ -> raise Break) else Signal_default)

type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }

let ocaml_version = "5.3.0"
let ocaml_release = { major = 5; minor = 3; patchlevel = 0; extra = None }
let development_version = false
let warnings = ref false
let enable_runtime_warnings enabled = warnings := enabled
let runtime_warnings_enabled () = !warnings

module Immediate64 = struct
  module type Non_immediate = sig type t end
  module type Immediate = sig type t [@@immediate] end

  module Make (Immediate : Immediate) (Non_immediate : Non_immediate) = struct
    type t = Immediate.t
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr

    let repr : t repr = Immediate
  end
end
