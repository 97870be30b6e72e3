(** Unicode scalar values: U+0000 to U+10FFFF, less the surrogates. *)

type t [@@immediate]

(** The least, the greatest, the byte-order mark and the replacement character. *)
val min : t
val max : t
val bom : t
val rep : t

(** The neighbours. Raise [Invalid_argument] at the ends. *)
val succ : t -> t
val pred : t -> t

(** To and from a code. [of_int] raises [Invalid_argument] on an invalid one. *)
val is_valid : int -> bool
val of_int : int -> t
val unsafe_of_int : int -> t
val to_int : t -> int

(** To and from Latin-1. *)
val is_char : t -> bool
val of_char : char -> t
val to_char : t -> char
val unsafe_to_char : t -> char

(** By code. *)
val equal : t -> t -> bool
val compare : t -> t -> int
val seeded_hash : int -> t -> int
val hash : t -> int

(** The outcome of decoding: a character, or [rep] if invalid, and the bytes consumed. *)
type utf_decode [@@immediate]
val utf_decode_is_valid : utf_decode -> bool
val utf_decode_uchar : utf_decode -> t
val utf_decode_length : utf_decode -> int
val utf_decode : int -> t -> utf_decode
val utf_decode_invalid : int -> utf_decode

(** The size of a character's encoding. *)
val utf_8_byte_length : t -> int
val utf_16_byte_length : t -> int
