(* Handlers run while a write waits for a slow reader, and no byte is lost or written twice. *)
let () =
  let text = String.init 400_000 (fun i -> Char.chr (i * 7 mod 251)) in
  let r, w = Unix.pipe () in
  let copy = Buffer.create 16 and chunk = Bytes.create 65536 in
  Unix.set_nonblock r;
  let take _ =
    Gc.minor ();
    try Buffer.add_subbytes copy chunk 0 (Unix.read r chunk 0 65536) with Unix.Unix_error (EAGAIN, _, _) -> ()
  in
  Sys.set_signal Sys.sigalrm (Signal_handle take);
  ignore (Unix.setitimer ITIMER_REAL { it_value = 0.002; it_interval = 0.002 });
  let channel = Unix.out_channel_of_descr w in
  output_string channel text;
  for i = 0 to 199 do output_string channel (String.sub text (i * 1000) 1000) done;
  String.iter (output_char channel) (String.sub text 200_000 200_000);
  flush channel;
  ignore (Unix.setitimer ITIMER_REAL { it_value = 0.; it_interval = 0. });
  take 0;
  print_endline (string_of_bool (Buffer.contents copy = text ^ text))
