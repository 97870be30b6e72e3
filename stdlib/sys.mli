(** The program's surroundings. A failure of the system raises [Sys_error]. *)

(** The command line, and the path of the running program. *)
val argv : string array
val executable_name : string

(** Tests of a path. *)
external file_exists : string -> bool = "caml_sys_file_exists"
external is_directory : string -> bool = "caml_sys_is_directory"
external is_regular_file : string -> bool = "caml_sys_is_regular_file"

(** Delete and move a file. *)
external remove : string -> unit = "caml_sys_remove"
external rename : string -> string -> unit = "caml_sys_rename"

(** An environment variable. [getenv] raises [Not_found]. *)
external getenv : string -> string = "caml_sys_getenv"
val getenv_opt : string -> string option

(** Runs a shell command, and gives its exit status. *)
external command : string -> int = "caml_sys_system_command"

(** The processor time used, in seconds. *)
external time : unit -> (float [@unboxed]) = "caml_sys_time" "caml_sys_time_unboxed" [@@noalloc]

(** Folders. [readdir] leaves out [.] and [..]. *)
external chdir : string -> unit = "caml_sys_chdir"
external mkdir : string -> int -> unit = "caml_sys_mkdir"
external rmdir : string -> unit = "caml_sys_rmdir"
external getcwd : unit -> string = "caml_sys_getcwd"
external readdir : string -> string array = "caml_sys_read_directory"

(** Facts about the system, the same on every target. *)
val interactive : bool ref
val os_type : string
type backend_type = | Native | Bytecode | Other of string
val backend_type : backend_type
val unix : bool
val win32 : bool
val cygwin : bool
val word_size : int
val int_size : int
val big_endian : bool

(** The largest sizes. *)
val max_string_length : int
val max_array_length : int
val max_floatarray_length : int

(** Both are empty. *)
val runtime_variant : unit -> string
val runtime_parameters : unit -> string

(** Runs the handlers of the signals that have come. *)
val poll_actions : unit -> unit

(** What a signal does. A handler runs soon after, with its own signal blocked. *)
type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

(** Set a signal's behaviour; [signal] gives the one before. *)
val signal : int -> signal_behavior -> signal_behavior
val set_signal : int -> signal_behavior -> unit

(** Portable signal numbers. *)
val sigabrt : int
val sigalrm : int
val sigfpe : int
val sighup : int
val sigill : int
val sigint : int
val sigkill : int
val sigpipe : int
val sigquit : int
val sigsegv : int
val sigterm : int
val sigusr1 : int
val sigusr2 : int
val sigchld : int
val sigcont : int
val sigstop : int
val sigtstp : int
val sigttin : int
val sigttou : int
val sigvtalrm : int
val sigprof : int
val sigbus : int
val sigpoll : int
val sigsys : int
val sigtrap : int
val sigurg : int
val sigxcpu : int
val sigxfsz : int

(** With [catch_break true], the handler of an interrupt raises this. *)
exception Break
val catch_break : bool -> unit

(** The version of OCaml that mlc implements. *)
val ocaml_version : string
val development_version : bool
type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }
val ocaml_release : ocaml_release_info

(** A setting that nothing reads. *)
val enable_runtime_warnings : bool -> unit
val runtime_warnings_enabled : unit -> bool

(** The identity, hidden from the optimiser. *)
external opaque_identity : 'a -> 'a = "%opaque"

(** A type that is immediate on 64-bit systems, which here is always. *)
module Immediate64 : sig
  module type Non_immediate = sig
    type t
  end

  module type Immediate = sig
    type t [@@immediate]
  end

  module Make(Immediate : Immediate)(Non_immediate : Non_immediate) : sig
    type t [@@immediate64]
    type 'a repr = | Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr
    val repr : t repr
  end
end
