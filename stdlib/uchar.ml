type t = int

external hash : t -> int = "%hash"
external hash_with : int -> int -> int -> t -> int = "mlc_hash" [@@noalloc]
external format_int : string -> int -> string = "caml_format_int"
external unsafe_to_char : t -> char = "%identity"

let min = 0
let max = 0x10FFFF
let bom = 0xFEFF
let rep = 0xFFFD
let is_valid n = n >= 0 && n <= max && n lsr 11 <> 0xD800 lsr 11
let succ u = if u = max then invalid_arg "U+10FFFF has no successor" else if u = 0xD7FF then 0xE000 else u + 1
let pred u = if u = min then invalid_arg "U+0000 has no predecessor" else if u = 0xE000 then 0xD7FF else u - 1
let of_int n = if is_valid n then n else invalid_arg (format_int "%X" n ^ " is not a Unicode scalar value")
let unsafe_of_int (n : int) = n
let to_int (u : t) = u
let is_char u = u <= 255
let of_char char = int_of_char char

let to_char u =
  if is_char u then unsafe_to_char u else invalid_arg ("U+" ^ format_int "%04X" u ^ " is not a latin1 character")

let equal (a : t) b = a = b
let compare (a : t) b = compare a b
let seeded_hash seed u = hash_with 10 100 seed u

(* From the top: the character, three bits of length, and whether it is valid. *)
type utf_decode = int

let utf_decode length u = (u lsl 4) lor (length lsl 1) lor 1
let utf_decode_invalid length = (rep lsl 4) lor (length lsl 1)
let utf_decode_is_valid decoded = decoded land 1 = 1
let utf_decode_length decoded = (decoded lsr 1) land 7
let utf_decode_uchar decoded = decoded lsr 4
let utf_8_byte_length u = if u < 0x80 then 1 else if u < 0x800 then 2 else if u < 0x10000 then 3 else 4
let utf_16_byte_length u = if u < 0x10000 then 2 else 4
