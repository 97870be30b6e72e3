type t = out_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text
  | Open_nonblock

external isatty : t -> bool = "caml_sys_isatty" [@@noalloc]
external set_buffered : t -> bool -> unit = "caml_ml_set_buffered"
external is_buffered : t -> bool = "caml_ml_is_buffered" [@@noalloc]

let stdout = stdout
let stderr = stderr
let open_text path = open_out path
let open_bin path = open_out_bin path
let open_gen flags permissions path = open_out_gen flags permissions path
let close channel = close_out channel
let close_noerr channel = close_out_noerr channel
let closing channel use = Fun.protect ~finally:(fun () -> close_noerr channel) (fun () -> use channel)
let with_open_text path use = closing (open_text path) use
let with_open_bin path use = closing (open_bin path) use
let with_open_gen flags permissions path use = closing (open_gen flags permissions path) use
let output_char = output_char
let output_byte = output_byte
let output_string = output_string
let output_bytes = output_bytes
let output = output
let output_substring = output_substring
let flush = flush
let flush_all = flush_all

let output_bigarray channel array start count =
  CamlinternalBigstring.check "output_bigarray" array start count;
  output_bytes channel (CamlinternalBigstring.copy array start count)

let seek channel offset = LargeFile.seek_out channel offset
let pos channel = LargeFile.pos_out channel
let length channel = LargeFile.out_channel_length channel
let set_binary_mode channel binary = set_binary_mode_out channel binary
let is_binary_mode (_ : t) = true
