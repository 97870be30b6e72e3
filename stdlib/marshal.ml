type extern_flags = No_sharing | Closures | Compat_32

external to_channel : out_channel -> 'a -> extern_flags list -> unit = "caml_output_value"
external to_bytes : 'a -> extern_flags list -> bytes = "caml_output_value_to_bytes"
external to_string : 'a -> extern_flags list -> string = "caml_output_value_to_string"
external write : bytes -> int -> int -> 'a -> extern_flags list -> int = "caml_output_value_to_buffer"
external from_channel : in_channel -> 'a = "caml_input_value"
external read : bytes -> int -> 'a = "caml_input_value_from_bytes"
external size_after_header : bytes -> int -> int = "caml_marshal_data_size"

let header_size = 16
let check_range name bytes start count =
  if start lor count < 0 || start > Bytes.length bytes - count then invalid_arg name

let to_buffer bytes start room value flags =
  check_range "Marshal.to_buffer: substring out of bounds" bytes start room;
  write bytes start room value flags

let data_size bytes start = check_range "Marshal.data_size" bytes start header_size; size_after_header bytes start
let total_size bytes start = data_size bytes start + header_size

let from_bytes bytes start =
  let holds count = check_range "Marshal.from_bytes" bytes start count in
  holds header_size;
  holds (total_size bytes start);
  read bytes start

let from_string text start = from_bytes (Bytes.unsafe_of_string text) start
