type t = bool = false | true

external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external to_int : t -> int = "%identity"
external hash : t -> int = "%hash"
external hash_with : int -> int -> int -> t -> int = "mlc_hash" [@@noalloc]

let not b = not b
let equal (a : t) b = a = b
let compare a b = to_int a - to_int b
let to_float b = float_of_int (to_int b)
let to_string b = string_of_bool b
let seeded_hash seed b = hash_with 10 100 seed b
