(** Bytes as characters. *)

(** Between a character and its code. [chr] raises [Invalid_argument] outside 0 to 255. *)
external code : char -> int = "%identity"
val chr : int -> char

(** As it would stand between single quotes in source. *)
val escaped : char -> string

(** Change the case of an ASCII letter. *)
val lowercase_ascii : char -> char
val uppercase_ascii : char -> char
type t = char

(** By code. *)
val compare : t -> t -> int
val equal : t -> t -> bool

(** As in [Hashtbl]. *)
val seeded_hash : int -> t -> int
val hash : t -> int

(** [chr] with no check. *)
external unsafe_chr : int -> char = "%identity"
