(** Immutable byte strings. A range is a start and a length; a bad one raises [Invalid_argument]. *)

type t = string

(** A string of one repeated character, or of a function's results. *)
val make : int -> char -> string
val init : int -> (int -> char) -> string

(** [""]. *)
val empty : string

(** The number of bytes, and [s.[i]]. *)
external length : string -> int = "%string_length"
external get : string -> int -> char = "%string_safe_get"

(** Copies. *)
val of_bytes : bytes -> string
val to_bytes : string -> bytes

(** [blit source from target at length] copies a range. *)
val blit : string -> int -> bytes -> int -> int -> unit

(** Join many with a separator, or two. *)
val concat : string -> string list -> string
val cat : string -> string -> string

(** Equality and lexicographic order. *)
val equal : t -> t -> bool
val compare : t -> t -> int

(** Tests of the ends. *)
val starts_with : prefix:string -> string -> bool
val ends_with : suffix:string -> string -> bool

(** Whether a character occurs from a position on, up to a position, or at all. *)
val contains_from : string -> int -> char -> bool
val rcontains_from : string -> int -> char -> bool
val contains : string -> char -> bool

(** A copy of a range. *)
val sub : string -> int -> int -> string

(** The parts between separators, empty ones included. *)
val split_on_char : char -> string -> string list

(** Character by character, in order. *)
val map : (char -> char) -> string -> string
val mapi : (int -> char -> char) -> string -> string
val fold_left : ('acc -> char -> 'acc) -> 'acc -> string -> 'acc
val fold_right : (char -> 'acc -> 'acc) -> string -> 'acc -> 'acc

(** Whether every character, or some character, passes. *)
val for_all : (char -> bool) -> string -> bool
val exists : (char -> bool) -> string -> bool

(** Without spaces, tabs, newlines, returns and form feeds at the ends. *)
val trim : string -> string

(** As it would stand between double quotes in source. *)
val escaped : string -> string

(** Change the case of ASCII letters: all of them, or the first. *)
val uppercase_ascii : string -> string
val lowercase_ascii : string -> string
val capitalize_ascii : string -> string
val uncapitalize_ascii : string -> string

(** Call a function on each character in order. *)
val iter : (char -> unit) -> string -> unit
val iteri : (int -> char -> unit) -> string -> unit

(** The position of a character, searching forward or, with an [r], backward. Without [_opt], raise
    [Not_found]. *)
val index_from : string -> int -> char -> int
val index_from_opt : string -> int -> char -> int option
val rindex_from : string -> int -> char -> int
val rindex_from_opt : string -> int -> char -> int option
val index : string -> char -> int
val index_opt : string -> char -> int option
val rindex : string -> char -> int
val rindex_opt : string -> char -> int option

(** To and from a sequence. *)
val to_seq : t -> char Seq.t
val to_seqi : t -> (int * char) Seq.t
val of_seq : char Seq.t -> t

(** Decode one character at a position, or check the whole text. *)
val get_utf_8_uchar : t -> int -> Uchar.utf_decode
val is_valid_utf_8 : t -> bool
val get_utf_16be_uchar : t -> int -> Uchar.utf_decode
val is_valid_utf_16be : t -> bool
val get_utf_16le_uchar : t -> int -> Uchar.utf_decode
val is_valid_utf_16le : t -> bool

(** Integers at a byte position, in native, big or little-endian order. *)
val get_uint8 : string -> int -> int
val get_int8 : string -> int -> int
val get_uint16_ne : string -> int -> int
val get_uint16_be : string -> int -> int
val get_uint16_le : string -> int -> int
val get_int16_ne : string -> int -> int
val get_int16_be : string -> int -> int
val get_int16_le : string -> int -> int
val get_int32_ne : string -> int -> int32

(** As [Hashtbl.hash] and [Hashtbl.seeded_hash]. *)
val hash : t -> int
val seeded_hash : int -> t -> int

(** More integers at a byte position. *)
val get_int32_be : string -> int -> int32
val get_int32_le : string -> int -> int32
val get_int64_ne : string -> int -> int64
val get_int64_be : string -> int -> int64
val get_int64_le : string -> int -> int64

(** With no check of the range. *)
external unsafe_get : string -> int -> char = "%string_unsafe_get"
external unsafe_blit : string -> int -> bytes -> int -> int -> unit = "caml_blit_string" [@@noalloc]
