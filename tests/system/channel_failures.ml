(* Channels on descriptors that fail: nothing is lost or written twice. *)
let attempt label f =
  Printf.printf "%s: %s\n%!" label (match f () with text -> text | exception e -> Printexc.to_string e)

let ok f () = f (); "ok"
let send file text = ignore (Unix.write_substring file text 0 (String.length text))

let nonblocking_pipe () =
  let r, w = Unix.pipe () in
  Unix.set_nonblock r; Unix.set_nonblock w; (r, w)

let take file got =
  let chunk = Bytes.create 5000 in
  match Unix.read file chunk 0 5000 with
  | n -> Buffer.add_subbytes got chunk 0 n; n
  | exception Unix.Unix_error (EAGAIN, _, _) -> 0

(* The position tells how much of a blocked write was accepted. *)
let pump label write =
  let r, w = nonblocking_pipe () and data = String.init 400_000 (fun i -> Char.chr (i * 31 mod 253)) in
  let oc = Unix.out_channel_of_descr w and got = Buffer.create 16 and blocked = ref false in
  let first = pos_out oc in
  while pos_out oc - first < String.length data do
    try write oc data (pos_out oc - first) with Sys_blocked_io -> blocked := true; ignore (take r got)
  done;
  while (try flush oc; false with Sys_blocked_io -> true) do ignore (take r got) done;
  while take r got > 0 do () done;
  close_out oc; Unix.close r;
  Printf.printf "%s: blocked %b, intact %b\n" label !blocked (Buffer.contents got = data)

let () =
  Sys.set_signal Sys.sigpipe Signal_ignore;
  pump "strings" (fun oc data at -> output_substring oc data at (min 30_001 (String.length data - at)));
  pump "characters" (fun oc data at -> output_char oc data.[at]);
  let broken () = let r, w = Unix.pipe () in Unix.close r; Unix.out_channel_of_descr w in
  let oc = broken () in
  attempt "exactly a buffer" (ok (fun () -> output_string oc (String.make 65536 'x')));
  attempt "then flush" (ok (fun () -> flush oc));
  output_string oc "y";
  attempt "flush_all" (ok flush_all);
  attempt "then close" (ok (fun () -> close_out oc));
  attempt "closed, nothing" (ok (fun () -> output_string oc ""));
  attempt "closed, text" (ok (fun () -> output_string oc "x"));
  attempt "closed, character" (ok (fun () -> output_char oc 'x'));
  attempt "closed, flush" (ok (fun () -> flush oc));
  attempt "closed, seek" (ok (fun () -> seek_out oc 0));
  attempt "closed, length" (ok (fun () -> ignore (out_channel_length oc)));
  attempt "closed, descriptor" (ok (fun () -> ignore (Unix.descr_of_out_channel oc)));
  attempt "closed twice" (ok (fun () -> close_out oc));
  let oc = broken () in
  Out_channel.set_buffered oc false;
  attempt "unbuffered" (ok (fun () -> output_char oc 'x'));
  attempt "unbuffered close" (ok (fun () -> close_out oc));
  let oc = broken () in
  output_string oc "x";
  Unix.close (Unix.descr_of_out_channel oc);
  attempt "descriptor gone" (ok (fun () -> flush oc));
  attempt "dropped" (ok (fun () -> flush oc));
  attempt "its close" (ok (fun () -> close_out oc));
  let oc = open_out "/dev/full" in
  output_string oc "kept";
  attempt "full" (ok (fun () -> flush oc));
  attempt "still full" (ok (fun () -> close_out oc));
  Printf.printf "position %d\n" (pos_out oc);
  close_out_noerr oc

let () =
  let r, w = nonblocking_pipe () in
  let ic = Unix.in_channel_of_descr r in
  send w "one\ntw";
  attempt "line" (fun () -> input_line ic);
  attempt "half" (fun () -> input_line ic);
  attempt "a character of it" (fun () -> String.make 1 (input_char ic));
  send w (String.make 40_000 'a');
  attempt "long half" (fun () -> input_line ic);
  send w "\nend";
  attempt "long" (fun () -> string_of_int (String.length (input_line ic)));
  attempt "no bytes" (fun () -> string_of_int (input ic Bytes.empty 0 0));
  attempt "option" (fun () -> Option.get (In_channel.input_line ic));
  Unix.close w;
  attempt "last" (fun () -> input_line ic);
  attempt "after" (fun () -> input_line ic);
  attempt "seek a pipe" (ok (fun () -> seek_in ic 1_000_000));
  attempt "length of a pipe" (fun () -> string_of_int (in_channel_length ic));
  close_in ic;
  attempt "closed line" (fun () -> input_line ic);
  attempt "closed seek" (ok (fun () -> seek_in ic 5));
  let r, w = Unix.pipe () in
  let again = Unix.in_channel_of_descr r in
  send w "twice"; Unix.close w;
  let start = pos_in again in
  attempt "to the end" (fun () -> while true do ignore (input_char again) done);
  attempt "back into the buffer" (fun () -> seek_in again (start + 1); input_line again);
  attempt "folder" (fun () -> input_line (open_in "."));
  let sizes = [ 65535; 65536; 0; 200_000; 1; 131_071; 70_000 ] in
  Out_channel.with_open_bin "lines" (fun oc -> output_string oc (String.concat "\n" (List.map (fun n -> String.make n 'l') sizes)));
  let ic = open_in "lines" in
  List.iter (fun _ -> let n = String.length (input_line ic) in Printf.printf "%d at %d\n" n (pos_in ic)) sizes;
  seek_in ic 65534;
  attempt "after a seek" (fun () -> input_line ic);
  attempt "far back" (ok (fun () -> LargeFile.seek_in ic Int64.min_int));
  attempt "rename" (ok (fun () -> Sys.rename "lines" "a\000b"));
  Sys.remove "lines"

(* At exit, channels are written out in OCaml's order. *)
let () =
  let twin () = Unix.out_channel_of_descr (Unix.dup Unix.stdout) in
  let first = twin () in
  let second = twin () in
  flush stdout;
  output_string first "first\n"; output_string second "second\n"; print_string "stdout\n"
