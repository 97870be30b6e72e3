(* A string is a byte sequence that nobody changes, so nearly everything is [Bytes]'s. *)

type t = string

external length : string -> int = "%string_length"
external get : string -> int -> char = "%string_safe_get"
external unsafe_get : string -> int -> char = "%string_unsafe_get"
external unsafe_blit : string -> int -> bytes -> int -> int -> unit = "caml_blit_string" [@@noalloc]
external raw : t -> bytes = "%bytes_of_string"
external sealed : bytes -> t = "%bytes_to_string"
external all_sealed : bytes list -> t list = "%identity"
external concat : t -> t list -> t = "mlc_string_join"
external hash : t -> int = "%hash"
external hash_with : int -> int -> int -> t -> int = "mlc_hash" [@@noalloc]

let empty = ""
let make count char = sealed (Bytes.make count char)
let init count f = sealed (Bytes.init count f)
let of_bytes bytes = Bytes.to_string bytes
let to_bytes text = Bytes.of_string text
let blit text from target at count = Bytes.blit_string text from target at count
let cat left right = left ^ right
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
let seeded_hash seed text = hash_with 10 100 seed text
let starts_with ~prefix text = Bytes.starts_with ~prefix:(raw prefix) (raw text)
let ends_with ~suffix text = Bytes.ends_with ~suffix:(raw suffix) (raw text)
let sub text start count = Bytes.sub_string (raw text) start count
let split_on_char separator text = all_sealed (Bytes.split_on_char separator (raw text))
let map f text = sealed (Bytes.map f (raw text))
let mapi f text = sealed (Bytes.mapi f (raw text))
let fold_left f start text = Bytes.fold_left f start (raw text)
let fold_right f text start = Bytes.fold_right f (raw text) start
let for_all test text = Bytes.for_all test (raw text)
let exists test text = Bytes.exists test (raw text)
let iter f text = Bytes.iter f (raw text)
let iteri f text = Bytes.iteri f (raw text)

let trim text =
  let last = length text - 1 in
  if last < 0 || (unsafe_get text 0 > ' ' && unsafe_get text last > ' ') then text
  else
    let trimmed = sealed (Bytes.trim (raw text)) in
    if length trimmed > last then text else trimmed

let escaped text = sealed (Bytes.unsafe_escape (raw text))
let uppercase_ascii text = sealed (Bytes.uppercase_ascii (raw text))
let lowercase_ascii text = sealed (Bytes.lowercase_ascii (raw text))
let capitalize_ascii text = sealed (Bytes.capitalize_ascii (raw text))
let uncapitalize_ascii text = sealed (Bytes.uncapitalize_ascii (raw text))
let contains text char = Bytes.contains (raw text) char
let contains_from text at char = Bytes.contains_from (raw text) at char
let rcontains_from text at char = Bytes.rcontains_from (raw text) at char
let index text char = Bytes.index (raw text) char
let index_opt text char = Bytes.index_opt (raw text) char
let rindex text char = Bytes.rindex (raw text) char
let rindex_opt text char = Bytes.rindex_opt (raw text) char
let index_from text at char = Bytes.index_from (raw text) at char
let index_from_opt text at char = Bytes.index_from_opt (raw text) at char
let rindex_from text at char = Bytes.rindex_from (raw text) at char
let rindex_from_opt text at char = Bytes.rindex_from_opt (raw text) at char
let to_seq text = Bytes.to_seq (raw text)
let to_seqi text = Bytes.to_seqi (raw text)
let of_seq seq = sealed (Bytes.of_seq seq)
let get_utf_8_uchar text at = Bytes.get_utf_8_uchar (raw text) at
let get_utf_16be_uchar text at = Bytes.get_utf_16be_uchar (raw text) at
let get_utf_16le_uchar text at = Bytes.get_utf_16le_uchar (raw text) at
let is_valid_utf_8 text = Bytes.is_valid_utf_8 (raw text)
let is_valid_utf_16be text = Bytes.is_valid_utf_16be (raw text)
let is_valid_utf_16le text = Bytes.is_valid_utf_16le (raw text)
let get_uint8 text at = Bytes.get_uint8 (raw text) at
let get_int8 text at = Bytes.get_int8 (raw text) at
let get_uint16_ne text at = Bytes.get_uint16_ne (raw text) at
let get_uint16_be text at = Bytes.get_uint16_be (raw text) at
let get_uint16_le text at = Bytes.get_uint16_le (raw text) at
let get_int16_ne text at = Bytes.get_int16_ne (raw text) at
let get_int16_be text at = Bytes.get_int16_be (raw text) at
let get_int16_le text at = Bytes.get_int16_le (raw text) at
let get_int32_ne text at = Bytes.get_int32_ne (raw text) at
let get_int32_be text at = Bytes.get_int32_be (raw text) at
let get_int32_le text at = Bytes.get_int32_le (raw text) at
let get_int64_ne text at = Bytes.get_int64_ne (raw text) at
let get_int64_be text at = Bytes.get_int64_be (raw text) at
let get_int64_le text at = Bytes.get_int64_le (raw text) at
