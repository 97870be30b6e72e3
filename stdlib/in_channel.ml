type t = in_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text
  | Open_nonblock

external isatty : t -> bool = "caml_sys_isatty" [@@noalloc]

let stdin = stdin
let open_text path = open_in path
let open_bin path = open_in_bin path
let open_gen flags permissions path = open_in_gen flags permissions path
let close channel = close_in channel
let close_noerr channel = close_in_noerr channel
let closing channel use = Fun.protect ~finally:(fun () -> close_noerr channel) (fun () -> use channel)
let with_open_text path use = closing (open_text path) use
let with_open_bin path use = closing (open_bin path) use
let with_open_gen flags permissions path use = closing (open_gen flags permissions path) use
let[@inline] unless_ended read channel = match read channel with x -> Some x | exception End_of_file -> None
let input_char channel = unless_ended input_char channel
let input_byte channel = unless_ended input_byte channel
let input_line channel = unless_ended input_line channel
let input channel bytes start count = input channel bytes start count

let really_input channel bytes start count =
  unless_ended (fun channel -> really_input channel bytes start count) channel

let really_input_string channel count = unless_ended (fun channel -> really_input_string channel count) channel

module Big = CamlinternalBigstring

let input_bigarray channel array start count =
  Big.check "input_bigarray" array start count;
  Big.filled array start (min count 65536) (input channel)

let really_input_bigarray channel array start count =
  Big.check "really_input_bigarray" array start count;
  let rec from taken =
    if taken = count then Some ()
    else match input_bigarray channel array (start + taken) (count - taken) with 0 -> None | more -> from (taken + more)
  in
  from 0

let rec fold_lines f acc channel =
  match input_line channel with None -> acc | Some line -> fold_lines f (f acc line) channel

let[@tail_mod_cons] rec input_lines channel =
  match input_line channel with None -> [] | Some line -> line :: input_lines channel

let input_all channel =
  let rec fill bytes used =
    let bytes = if used = Bytes.length bytes then Bytes.extend bytes 0 used else bytes in
    match input channel bytes used (Bytes.length bytes - used) with
    | 0 -> Bytes.sub_string bytes 0 used
    | got -> fill bytes (used + got)
  in
  let expected = try in_channel_length channel - pos_in channel with Sys_error _ -> 0 in
  fill (Bytes.create (if expected > 0 && expected < 1 lsl 36 then expected + 1 else 4096)) 0

let seek channel offset = LargeFile.seek_in channel offset
let pos channel = LargeFile.pos_in channel
let length channel = LargeFile.in_channel_length channel
let set_binary_mode channel binary = set_binary_mode_in channel binary
let is_binary_mode (_ : t) = true
