(* A thread that waits for the system holds up neither its domain nor a collection, and finds its young data moved. *)
let churn () = ignore (Sys.opaque_identity (List.init 50_000 string_of_int)); Gc.full_major ()

let beside start finish what wait supply =
  let result = ref "" in
  let waiter = start (fun () -> result := wait ()) in
  Thread.delay 0.01;
  churn ();
  supply ();
  finish waiter;
  Printf.printf "%s: %s\n" what !result

let waits beside =
  let out, into = Unix.pipe () in
  let send text () = ignore (Unix.write_substring into text 0 (String.length text)) in
  beside "read" (fun () -> let bytes = Bytes.make 7 '.' in ignore (Unix.read out bytes 2 3); Bytes.to_string bytes) (send "abc");
  beside "select" (fun () -> let ready, _, _ = Unix.select [ out ] [] [] (-1.) in string_of_bool (ready = [ out ])) (send "one ");
  let input = Unix.in_channel_of_descr out and output = Unix.out_channel_of_descr into in
  beside "input_line" (fun () -> input_line input) (send "line\n");
  beside "really_input" (fun () -> really_input_string input 4) (send "four");
  beside "input_value" (fun () -> String.concat "+" (input_value input)) (fun () -> output_value output [ "a"; "b" ]; flush output);
  let piece n = String.make 1000 (Char.chr (65 + (n mod 26))) in
  beside "output" (fun () -> for n = 0 to 299 do output_string output (piece n) done; flush output; "sent") (fun () ->
      for n = 0 to 299 do assert (really_input_string input 1000 = piece n); if n mod 50 = 0 then Gc.minor () done);
  let channel = Event.new_channel () and unused = Event.new_channel () and aborted = ref false in
  let either = [ Event.wrap_abort (Event.receive unused) (fun () -> aborted := true); Event.wrap (Event.receive channel) (( ^ ) "got ") ] in
  beside "event" (fun () -> Event.select either) (fun () -> Event.sync (Event.send channel "it"));
  Printf.printf "aborted %b, withdrawn %b\n" !aborted (Event.poll (Event.send unused "") = None)

let () =
  waits (beside (fun work -> Thread.create work ()) Thread.join);
  waits (beside Domain.spawn Domain.join)
