(* [bytes] has [slack] bytes beyond [capacity], so that short strings can be copied by whole words. *)
type t = { mutable bytes : bytes; mutable length : int; mutable capacity : int; initial : int }

external read_word : string -> int -> int64 = "%caml_string_get64u"
external write_word : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"

(* In a program that can tell, a buffer is laid out as OCaml's, with no slack. [length] is at the same place. *)
type store = { storage : bytes; size : int }
type portable = { mutable store : store; mutable position : int; first : bytes } [@@warning "-69"]

external is_exact : unit -> bool = "%exact_layouts"
external own_layout : 'a -> unit = "mlc_own_layout" [@@noalloc]
external of_portable : portable -> t = "%identity"
external portable : t -> portable = "%identity"

(* Threads that race on a buffer may leave its fields at odds, so there each access is checked against the bytes. *)
external threads : unit -> bool = "%threads"

let[@inline] get bytes at = if threads () then Bytes.get bytes at else Bytes.unsafe_get bytes at
let[@inline] set bytes at char = if threads () then Bytes.set bytes at char else Bytes.unsafe_set bytes at char
let[@inline] set_word bytes at word = if threads () then Bytes.set_int64_le bytes at word else write_word bytes at word

let[@inline] copy source from target at count =
  if threads () then Bytes.blit source from target at count else Bytes.unsafe_blit source from target at count

let slack = 8
let largest = (1 lsl 57) - 9 - slack
let[@inline] bytes_of buffer = own_layout buffer; if is_exact () then (portable buffer).store.storage else buffer.bytes
let[@inline] capacity_of buffer = if is_exact () then (portable buffer).store.size else buffer.capacity
let[@inline] room_for capacity = Bytes.create (if is_exact () then capacity else capacity + slack)

let[@inline] install buffer bytes capacity =
  if is_exact () then (portable buffer).store <- { storage = bytes; size = capacity }
  else (buffer.bytes <- bytes; buffer.capacity <- capacity)

let create size =
  let capacity = if size < 1 then 1 else if size > largest then largest else size in
  let bytes = room_for capacity in
  if is_exact () then of_portable { store = { storage = bytes; size = capacity }; position = 0; first = bytes }
  else
    let buffer = { bytes; length = 0; capacity; initial = capacity } in
    own_layout buffer;
    own_layout bytes;
    buffer

let length buffer = buffer.length
let contents buffer = Bytes.sub_string (bytes_of buffer) 0 buffer.length
let to_bytes buffer = Bytes.sub (bytes_of buffer) 0 buffer.length
let clear buffer = buffer.length <- 0
let check_range name total start count = if start lor count < 0 || start > total - count then invalid_arg name

let reset buffer =
  buffer.length <- 0;
  if is_exact () then let first = (portable buffer).first in install buffer first (Bytes.length first)
  else if buffer.capacity > buffer.initial then install buffer (room_for buffer.initial) buffer.initial

let sub buffer start count =
  check_range "Buffer.sub" buffer.length start count;
  Bytes.sub_string (bytes_of buffer) start count

let blit buffer from target at count =
  check_range "Buffer.blit" buffer.length from count;
  check_range "Buffer.blit" (Bytes.length target) at count;
  copy (bytes_of buffer) from target at count

let nth buffer i =
  if i < 0 || i >= buffer.length then invalid_arg "Buffer.nth" else get (bytes_of buffer) i
let truncate buffer count = check_range "Buffer.truncate" buffer.length 0 count; buffer.length <- count
let output_buffer channel buffer = output channel (bytes_of buffer) 0 buffer.length

let[@inline never] grow buffer extra =
  if extra > largest - buffer.length then failwith "Buffer.add: cannot grow buffer";
  let capacity = min largest (max (buffer.length + extra) (2 * capacity_of buffer)) in
  let bytes = room_for capacity in
  copy (bytes_of buffer) 0 bytes 0 buffer.length;
  install buffer bytes capacity

(* Adds [count] bytes, for the caller to fill, and gives their position. *)
let[@inline] claim buffer count =
  let at = buffer.length in
  if at + count > capacity_of buffer then grow buffer count;
  buffer.length <- at + count;
  at

let[@inline] add_char buffer char = let at = claim buffer 1 in set (bytes_of buffer) at char

let add_string buffer text =
  let count = String.length text in
  let at = claim buffer count in
  let bytes = bytes_of buffer in
  if count < 16 && not (is_exact ()) then begin
    set_word bytes at (read_word text 0);
    if count > 8 then set_word bytes (at + 8) (read_word text 8)
  end
  else copy (Bytes.unsafe_of_string text) 0 bytes at count

let add_range buffer source start count =
  let at = claim buffer count in
  copy source start (bytes_of buffer) at count

let add_bytes buffer bytes = add_string buffer (Bytes.unsafe_to_string bytes)
let add_buffer buffer other = add_range buffer (bytes_of other) 0 other.length

let add_substring buffer text start count =
  check_range "Buffer.add_substring" (String.length text) start count;
  add_range buffer (Bytes.unsafe_of_string text) start count

let add_subbytes buffer bytes start count =
  check_range "Buffer.add_subbytes" (Bytes.length bytes) start count;
  add_range buffer bytes start count

let add_channel buffer channel count =
  if count < 0 || count > largest then invalid_arg "Buffer.add_channel";
  let stop = buffer.length + count in
  if stop > capacity_of buffer then grow buffer count;
  while buffer.length < stop do
    match input channel (bytes_of buffer) buffer.length (stop - buffer.length) with
    | 0 -> raise End_of_file
    | got -> buffer.length <- buffer.length + got
  done

let[@inline] add_with set size buffer x = let at = claim buffer size in set (bytes_of buffer) at x
let add_utf_8_uchar buffer u = ignore (add_with Bytes.set_utf_8_uchar (Uchar.utf_8_byte_length u) buffer u)
let add_utf_16le_uchar buffer u = ignore (add_with Bytes.set_utf_16le_uchar (Uchar.utf_16_byte_length u) buffer u)
let add_utf_16be_uchar buffer u = ignore (add_with Bytes.set_utf_16be_uchar (Uchar.utf_16_byte_length u) buffer u)
let add_int8 buffer n = add_with Bytes.set_int8 1 buffer n
let add_int16_le buffer n = add_with Bytes.set_int16_le 2 buffer n
let add_int16_be buffer n = add_with Bytes.set_int16_be 2 buffer n
let add_int32_le buffer n = add_with Bytes.set_int32_le 4 buffer n
let add_int32_be buffer n = add_with Bytes.set_int32_be 4 buffer n
let add_int64_le buffer n = add_with Bytes.set_int64_le 8 buffer n
let add_int64_be buffer n = add_with Bytes.set_int64_be 8 buffer n
let add_uint8 = add_int8
let add_uint16_le = add_int16_le
let add_uint16_be = add_int16_be
let add_uint16_ne = add_int16_le
let add_int16_ne = add_int16_le
let add_int32_ne = add_int32_le
let add_int64_ne = add_int64_le

(* The name that starts at [start], and where it ends. *)
let variable text start =
  let total = String.length text in
  let rec bracketed opener closer depth i =
    if i = total then raise Not_found
    else if text.[i] = closer && depth = 0 then (String.sub text (start + 1) (i - start - 1), i + 1)
    else
      let step = if text.[i] = opener then 1 else if text.[i] = closer then -1 else 0 in
      bracketed opener closer (depth + step) (i + 1)
  in
  let rec bare i =
    match if i < total then text.[i] else ' ' with
    | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> bare (i + 1)
    | _ -> if i = start then raise Not_found else (String.sub text start (i - start), i)
  in
  match if start < total then text.[start] else ' ' with
  | '(' -> bracketed '(' ')' 0 (start + 1)
  | '{' -> bracketed '{' '}' 0 (start + 1)
  | _ -> bare start

let add_substitute buffer replacement text =
  let total = String.length text in
  let rec from i =
    if i < total then
      match text.[i] with
      | '\\' when i + 1 < total && text.[i + 1] = '$' -> add_char buffer '$'; from (i + 2)
      | '$' -> (
        match variable text (i + 1) with
        | name, next -> add_string buffer (replacement name); from next
        | exception Not_found -> add_char buffer '$'; from (i + 1))
      | char -> add_char buffer char; from (i + 1)
  in
  from 0

let rec seq_from f buffer i () =
  if i < buffer.length then Seq.Cons (f i (nth buffer i), seq_from f buffer (i + 1)) else Seq.Nil

let to_seq buffer = seq_from (fun _ char -> char) buffer 0
let to_seqi buffer = seq_from (fun i char -> (i, char)) buffer 0
let add_seq buffer seq = Seq.iter (fun char -> add_char buffer char) seq
let of_seq seq = let buffer = create 32 in add_seq buffer seq; buffer
