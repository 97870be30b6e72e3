(** Strings that grow at the end in amortised constant time. A bad range raises [Invalid_argument]. *)

type t

(** An empty buffer, with a guess at its size. *)
val create : int -> t

(** Copies of all, or of a range. *)
val contents : t -> string
val to_bytes : t -> bytes
val sub : t -> int -> int -> string
val blit : t -> int -> bytes -> int -> int -> unit

(** The byte at an index, and the number of bytes. *)
val nth : t -> int -> char
val length : t -> int

(** Empty the buffer; [reset] also gives back its storage. *)
val clear : t -> unit
val reset : t -> unit

(** Writes the contents to a channel. *)
val output_buffer : out_channel -> t -> unit

(** Keeps the first so many bytes. *)
val truncate : t -> int -> unit

(** Add at the end. *)
val add_char : t -> char -> unit
val add_utf_8_uchar : t -> Uchar.t -> unit
val add_utf_16le_uchar : t -> Uchar.t -> unit
val add_utf_16be_uchar : t -> Uchar.t -> unit
val add_string : t -> string -> unit
val add_bytes : t -> bytes -> unit
val add_substring : t -> string -> int -> int -> unit
val add_subbytes : t -> bytes -> int -> int -> unit

(** Adds text in which [$name], [${name}] and [$(name)] are replaced, and a backslash protects a dollar. *)
val add_substitute : t -> (string -> string) -> string -> unit

(** Adds another buffer's contents. *)
val add_buffer : t -> t -> unit

(** Adds exactly so many bytes, or those that there are and raises [End_of_file]. *)
val add_channel : t -> in_channel -> int -> unit

(** To and from a sequence. *)
val to_seq : t -> char Seq.t
val to_seqi : t -> (int * char) Seq.t
val add_seq : t -> char Seq.t -> unit
val of_seq : char Seq.t -> t

(** Add the low bits of an integer, in native, big or little-endian order. *)
val add_uint8 : t -> int -> unit
val add_int8 : t -> int -> unit
val add_uint16_ne : t -> int -> unit
val add_uint16_be : t -> int -> unit
val add_uint16_le : t -> int -> unit
val add_int16_ne : t -> int -> unit
val add_int16_be : t -> int -> unit
val add_int16_le : t -> int -> unit
val add_int32_ne : t -> int32 -> unit
val add_int32_be : t -> int32 -> unit
val add_int32_le : t -> int32 -> unit
val add_int64_ne : t -> int64 -> unit
val add_int64_be : t -> int64 -> unit
val add_int64_le : t -> int64 -> unit
