(** Unix paths as text. *)

(** ["."], [".."] and ["/"]. *)
val current_dir_name : string
val parent_dir_name : string
val dir_sep : string

(** A name within a folder. *)
val concat : string -> string -> string

(** Whether it does not start at the root; an implicit path does not start at [.] or [..] either. *)
val is_relative : string -> bool
val is_implicit : string -> bool

(** Test and remove an ending. [chop_suffix] raises [Invalid_argument] without it. *)
val check_suffix : string -> string -> bool
val chop_suffix : string -> string -> string
val chop_suffix_opt : suffix:string -> string -> string option

(** The last dot of the last name and what follows, unless only dots precede it. *)
val extension : string -> string
val remove_extension : string -> string
val chop_extension : string -> string

(** The last name, and what leads to it. *)
val basename : string -> string
val dirname : string -> string

(** The file that discards output. *)
val null : string

(** Create a file or folder with a new name, between a prefix and a suffix. *)
val temp_file : ?temp_dir:string -> string -> string -> string
val open_temp_file :
  ?mode:open_flag list -> ?perms:int -> ?temp_dir:string -> string -> string -> string * out_channel
val temp_dir : ?temp_dir:string -> ?perms:int -> string -> string -> string

(** Where those go: at first [TMPDIR], or [/tmp] ([.] on WebAssembly). *)
val get_temp_dir_name : unit -> string
val set_temp_dir_name : string -> unit

(** Quote a word, or a command with redirections, for the shell. *)
val quote : string -> string
val quote_command : string -> ?stdin:string -> ?stdout:string -> ?stderr:string -> string list -> string
