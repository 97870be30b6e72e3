(* Unix's C functions that take an optional argument, as other libraries declare them. *)
external pipe : ?cloexec:bool -> unit -> Unix.file_descr * Unix.file_descr = "caml_unix_pipe"
external dup : ?cloexec:bool -> Unix.file_descr -> Unix.file_descr = "caml_unix_dup"
external fstat : Unix.file_descr -> Unix.LargeFile.stats = "caml_unix_fstat_64"

let () =
  let reading, writing = pipe ~cloexec:true () in
  ignore (Unix.write_substring (dup writing) "text\n" 0 5);
  Printf.printf "%s %b\n" (input_line (Unix.in_channel_of_descr reading)) ((fstat reading).st_kind = S_FIFO)
