type t = char

external code : char -> int = "%identity"
external unsafe_chr : int -> char = "%identity"
external hash : t -> int = "%hash"
external hash_with : int -> int -> int -> t -> int = "mlc_hash" [@@noalloc]
external escape : char -> string = "mlc_char_escaped"

let chr n = if n lsr 8 = 0 then unsafe_chr n else invalid_arg "Char.chr"
let escaped char = escape char
let lowercase_ascii char = if char >= 'A' && char <= 'Z' then unsafe_chr (code char lor 32) else char
let uppercase_ascii char = if char >= 'a' && char <= 'z' then unsafe_chr (code char - 32) else char
let compare a b = code a - code b
let equal (a : t) b = a = b
let seeded_hash seed char = hash_with 10 100 seed char
