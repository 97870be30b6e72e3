type t = bytes

external length : bytes -> int = "%bytes_length"
external get : bytes -> int -> char = "%bytes_safe_get"
external set : bytes -> int -> char -> unit = "%bytes_safe_set"
external create : int -> bytes = "caml_create_bytes"
external unsafe_to_string : bytes -> string = "%bytes_to_string"
external unsafe_of_string : string -> bytes = "%bytes_of_string"
external unsafe_get : bytes -> int -> char = "%bytes_unsafe_get"
external unsafe_set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external unsafe_blit : bytes -> int -> bytes -> int -> int -> unit = "caml_blit_bytes" [@@noalloc]
external unsafe_blit_string : string -> int -> bytes -> int -> int -> unit = "caml_blit_string" [@@noalloc]
external unsafe_fill : bytes -> int -> int -> char -> unit = "caml_fill_bytes" [@@noalloc]
external unsafe_sub : t -> int -> int -> t = "mlc_string_sub"
external cat : t -> t -> t = "mlc_string_concat"
external unsafe_escape : t -> t = "mlc_string_escaped"
external search : t -> int -> char -> int = "mlc_string_index" [@@noalloc]
external same_range : t -> int -> t -> bool = "mlc_string_occurs_at" [@@noalloc]
external as_char : int -> char = "%identity"

let check_range name bytes start count = if start lor count < 0 || start > length bytes - count then invalid_arg name

(* Building *)

let empty = unsafe_of_string ""
let make count char = let bytes = create count in unsafe_fill bytes 0 count char; bytes

let init count f =
  let bytes = create count in
  for i = 0 to count - 1 do unsafe_set bytes i (f i) done;
  bytes

let copy bytes = unsafe_sub bytes 0 (length bytes)
let of_string text = copy (unsafe_of_string text)
let to_string bytes = unsafe_to_string (copy bytes)
let sub bytes start count = check_range "String.sub / Bytes.sub" bytes start count; unsafe_sub bytes start count
let sub_string bytes start count = unsafe_to_string (sub bytes start count)

let extend bytes before after =
  let add a b = if (a lxor (a + b)) land (b lxor (a + b)) < 0 then invalid_arg "Bytes.extend" else a + b in
  let extended = create (add (add (length bytes) before) after) in
  let from = max 0 (-before) and at = max 0 before in
  let count = min (length bytes - from) (length extended - at) in
  if count > 0 && before > min_int then unsafe_blit bytes from extended at count;
  extended

let fill bytes start count char =
  check_range "String.fill / Bytes.fill" bytes start count;
  unsafe_fill bytes start count char

let checked_blit name source from target at count =
  check_range name source from count;
  check_range name target at count;
  unsafe_blit source from target at count

let blit source from target at count = checked_blit "Bytes.blit" source from target at count

let blit_string source from target at count =
  checked_blit "String.blit / Bytes.blit_string" (unsafe_of_string source) from target at count

external concat : t -> t list -> t = "mlc_string_join"

let map f bytes = init (length bytes) (fun i -> f (unsafe_get bytes i))
let mapi f bytes = init (length bytes) (fun i -> f i (unsafe_get bytes i))
let uppercase_ascii bytes = map Char.uppercase_ascii bytes
let lowercase_ascii bytes = map Char.lowercase_ascii bytes

let map_first f bytes =
  let changed = copy bytes in
  if length bytes > 0 then unsafe_set changed 0 (f (unsafe_get bytes 0));
  changed

let capitalize_ascii bytes = map_first Char.uppercase_ascii bytes
let uncapitalize_ascii bytes = map_first Char.lowercase_ascii bytes
let escaped bytes = unsafe_escape (copy bytes)

let trim bytes =
  let blank i = match unsafe_get bytes i with ' ' | '\t' | '\n' | '\012' | '\r' -> true | _ -> false in
  let low = ref 0 and high = ref (length bytes) in
  while !low < !high && blank !low do incr low done;
  while !low < !high && blank (!high - 1) do decr high done;
  unsafe_sub bytes !low (!high - !low)

(* Walking *)

let iter f bytes = for i = 0 to length bytes - 1 do f (unsafe_get bytes i) done
let iteri f bytes = for i = 0 to length bytes - 1 do f i (unsafe_get bytes i) done

let fold_left f start bytes =
  let acc = ref start in
  for i = 0 to length bytes - 1 do acc := f !acc (unsafe_get bytes i) done;
  !acc

let fold_right f bytes start =
  let acc = ref start in
  for i = length bytes - 1 downto 0 do acc := f (unsafe_get bytes i) !acc done;
  !acc

let for_all test bytes =
  let i = ref 0 and count = length bytes in
  while !i < count && test (unsafe_get bytes !i) do incr i done;
  !i = count

let exists test bytes = not (for_all (fun char -> not (test char)) bytes)

(* Searching. A search gives -1 when it finds nothing. *)

let rec search_back bytes i char = if i < 0 || unsafe_get bytes i = char then i else search_back bytes (i - 1) char
let forward name bytes i char = if i < 0 || i > length bytes then invalid_arg name else search bytes i char
let backward name bytes i char = if i < -1 || i >= length bytes then invalid_arg name else search_back bytes i char
let found i = if i < 0 then raise Not_found else i
let found_opt i = if i < 0 then None else Some i
let index bytes char = found (search bytes 0 char)
let index_opt bytes char = found_opt (search bytes 0 char)
let rindex bytes char = found (search_back bytes (length bytes - 1) char)
let rindex_opt bytes char = found_opt (search_back bytes (length bytes - 1) char)
let index_from bytes i char = found (forward "String.index_from / Bytes.index_from" bytes i char)
let index_from_opt bytes i char = found_opt (forward "String.index_from_opt / Bytes.index_from_opt" bytes i char)
let rindex_from bytes i char = found (backward "String.rindex_from / Bytes.rindex_from" bytes i char)
let rindex_from_opt bytes i char = found_opt (backward "String.rindex_from_opt / Bytes.rindex_from_opt" bytes i char)
let contains bytes char = search bytes 0 char >= 0
let contains_from bytes i char = forward "String.contains_from / Bytes.contains_from" bytes i char >= 0

let rcontains_from bytes i char =
  backward "String.rcontains_from / Bytes.rcontains_from" bytes (if i < 0 then -2 else i) char >= 0

let starts_with ~prefix bytes = length prefix <= length bytes && same_range bytes 0 prefix
let ends_with ~suffix bytes = length suffix <= length bytes && same_range bytes (length bytes - length suffix) suffix

let rec split_before separator bytes stop parts =
  let at = search_back bytes (stop - 1) separator in
  let parts = unsafe_sub bytes (at + 1) (stop - at - 1) :: parts in
  if at < 0 then parts else split_before separator bytes at parts

let split_on_char separator bytes = split_before separator bytes (length bytes) []
let compare (a : t) b = compare a b
let equal (a : t) b = a = b

let rec seq_from f bytes i () =
  if i < length bytes then Seq.Cons (f i (unsafe_get bytes i), seq_from f bytes (i + 1)) else Seq.Nil

let to_seq bytes = seq_from (fun _ char -> char) bytes 0
let to_seqi bytes = seq_from (fun i char -> (i, char)) bytes 0

let rec collect bytes count seq =
  match seq () with
  | Seq.Nil -> unsafe_sub bytes 0 count
  | Seq.Cons (char, rest) ->
    let bytes = if count = length bytes then cat bytes bytes else bytes in
    unsafe_set bytes count char;
    collect bytes (count + 1) rest

let of_seq seq = collect (create 64) 0 seq

(* Binary integers. Every target is little-endian. *)

external get_uint16_le : t -> int -> int = "%caml_bytes_get16"
external get_int32_le : t -> int -> int32 = "%caml_bytes_get32"
external get_int64_le : t -> int -> int64 = "%caml_bytes_get64"
external set_int16_le : t -> int -> int -> unit = "%caml_bytes_set16"
external set_int32_le : t -> int -> int32 -> unit = "%caml_bytes_set32"
external set_int64_le : t -> int -> int64 -> unit = "%caml_bytes_set64"
external reverse16 : int -> int = "%bswap16"
external reverse32 : int32 -> int32 = "%bswap_int32"
external reverse64 : int64 -> int64 = "%bswap_int64"

let signed bits n = (n lsl (63 - bits)) asr (63 - bits)
let get_uint8 bytes at = int_of_char (get bytes at)
let get_int8 bytes at = signed 8 (get_uint8 bytes at)
let get_uint16_ne bytes at = get_uint16_le bytes at
let get_uint16_be bytes at = reverse16 (get_uint16_le bytes at)
let get_int16_le bytes at = signed 16 (get_uint16_le bytes at)
let get_int16_ne bytes at = get_int16_le bytes at
let get_int16_be bytes at = signed 16 (get_uint16_be bytes at)
let get_int32_ne bytes at = get_int32_le bytes at
let get_int32_be bytes at = reverse32 (get_int32_le bytes at)
let get_int64_ne bytes at = get_int64_le bytes at
let get_int64_be bytes at = reverse64 (get_int64_le bytes at)
let set_int8 bytes at n = set bytes at (as_char (n land 255))
let set_int16_ne bytes at n = set_int16_le bytes at n
let set_int16_be bytes at n = set_int16_le bytes at (reverse16 n)
let set_uint8 bytes at n = set_int8 bytes at n
let set_uint16_le bytes at n = set_int16_le bytes at n
let set_uint16_ne bytes at n = set_int16_le bytes at n
let set_uint16_be bytes at n = set_int16_be bytes at n
let set_int32_ne bytes at n = set_int32_le bytes at n
let set_int32_be bytes at n = set_int32_le bytes at (reverse32 n)
let set_int64_ne bytes at n = set_int64_le bytes at n
let set_int64_be bytes at n = set_int64_le bytes at (reverse64 n)

(* Unicode *)

let check_index bytes at = if at < 0 || at >= length bytes then invalid_arg "index out of bounds"
let decoded size code = Uchar.utf_decode size (Uchar.unsafe_of_int code)

(* Reads continuation bytes until [size] are read; the next must lie between [low] and [high]. *)
let rec continue_utf_8 bytes at read size code low high =
  if read = size then decoded size code
  else
    let byte = if at + read < length bytes then int_of_char (unsafe_get bytes (at + read)) else 0 in
    if byte < low || byte > high then Uchar.utf_decode_invalid read
    else continue_utf_8 bytes at (read + 1) size ((code lsl 6) lor (byte land 0x3F)) 0x80 0xBF

let get_utf_8_uchar bytes at =
  let lead = get_uint8 bytes at in
  if lead < 0x80 then decoded 1 lead
  else if lead < 0xC2 || lead > 0xF4 then Uchar.utf_decode_invalid 1
  else
    let size = if lead < 0xE0 then 2 else if lead < 0xF0 then 3 else 4 in
    let low = match lead with 0xE0 -> 0xA0 | 0xF0 -> 0x90 | _ -> 0x80 in
    let high = match lead with 0xED -> 0x9F | 0xF4 -> 0x8F | _ -> 0xBF in
    continue_utf_8 bytes at 1 size (lead land (0x7F lsr size)) low high

let set_utf_8_uchar bytes at uchar =
  check_index bytes at;
  let code = Uchar.to_int uchar and size = Uchar.utf_8_byte_length uchar in
  if at + size > length bytes then 0
  else begin
    set_int8 bytes at (if size = 1 then code else (0xFF00 lsr size) lor (code lsr (6 * (size - 1))));
    for i = 1 to size - 1 do set_int8 bytes (at + i) (0x80 lor ((code lsr (6 * (size - 1 - i))) land 0x3F)) done;
    size
  end

let get_utf_16 unit_at bytes at =
  check_index bytes at;
  let room = length bytes - at in
  if room = 1 then Uchar.utf_decode_invalid 1
  else
    let first = unit_at bytes at in
    if first < 0xD800 || first > 0xDFFF then decoded 2 first
    else if first >= 0xDC00 then Uchar.utf_decode_invalid 2
    else if room < 4 then Uchar.utf_decode_invalid room
    else
      let second = unit_at bytes (at + 2) in
      if second land 0xFC00 <> 0xDC00 then Uchar.utf_decode_invalid 2
      else decoded 4 (0x10000 + ((first - 0xD800) lsl 10) + (second - 0xDC00))

let set_utf_16 set_unit bytes at uchar =
  check_index bytes at;
  let code = Uchar.to_int uchar and size = Uchar.utf_16_byte_length uchar in
  if at + size > length bytes then 0
  else if size = 2 then (set_unit bytes at code; 2)
  else begin
    set_unit bytes at (0xD800 + ((code - 0x10000) lsr 10));
    set_unit bytes (at + 2) (0xDC00 + (code land 0x3FF));
    4
  end

let rec valid_from decode bytes at =
  at >= length bytes
  ||
  let next = decode bytes at in
  Uchar.utf_decode_is_valid next && valid_from decode bytes (at + Uchar.utf_decode_length next)

let get_utf_16be_uchar bytes at = get_utf_16 get_uint16_be bytes at
let get_utf_16le_uchar bytes at = get_utf_16 get_uint16_ne bytes at
let set_utf_16be_uchar bytes at uchar = set_utf_16 set_uint16_be bytes at uchar
let set_utf_16le_uchar bytes at uchar = set_utf_16 set_uint16_le bytes at uchar
let is_valid_utf_8 bytes = valid_from get_utf_8_uchar bytes 0
let is_valid_utf_16be bytes = valid_from get_utf_16be_uchar bytes 0
let is_valid_utf_16le bytes = valid_from get_utf_16le_uchar bytes 0
