(** Booleans, where [false] is less than [true]. *)

type t = bool = false | true
val not : bool -> bool
external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
val equal : bool -> bool -> bool
val compare : bool -> bool -> int

(** Conversions, with [true] as one. *)
val to_int : bool -> int
val to_float : bool -> float
val to_string : bool -> string

(** As in [Hashtbl]. *)
val seeded_hash : int -> bool -> int
val hash : bool -> int
