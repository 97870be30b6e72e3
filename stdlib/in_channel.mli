(** Input channels. The end of the input gives [None]. *)

type t = in_channel
type open_flag = Stdlib.open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text
  | Open_nonblock
val stdin : t

(** Open a file. *)
val open_bin : string -> t
val open_text : string -> t
val open_gen : open_flag list -> int -> string -> t

(** Open a file for a function, and close it afterwards. *)
val with_open_bin : string -> (t -> 'a) -> 'a
val with_open_text : string -> (t -> 'a) -> 'a
val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a

(** Close a channel. *)
val close : t -> unit
val close_noerr : t -> unit

(** Read one item, or exactly so many bytes. *)
val input_char : t -> char option
val input_byte : t -> int option
val input_line : t -> string option
val really_input_string : t -> int -> string option

(** Read all that is left. *)
val input_all : t -> string
val input_lines : t -> string list

(** Read at most so many bytes, and give the count. *)
val input : t -> bytes -> int -> int -> int
val input_bigarray : t -> (_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> int

(** Read exactly so many bytes. *)
val really_input : t -> bytes -> int -> int -> unit option
val really_input_bigarray :
  t -> (_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> unit option

(** Folds over the lines that are left. *)
val fold_lines : ('acc -> string -> 'acc) -> 'acc -> t -> 'acc

(** The position in the file, and its size. *)
val seek : t -> int64 -> unit
val pos : t -> int64
val length : t -> int64

(** The mode is always binary. *)
val set_binary_mode : t -> bool -> unit
val is_binary_mode : t -> bool

(** Whether it is a terminal. *)
val isatty : t -> bool
