(* What a child inherits, and whose pipes are whose. *)
open Unix

let attempt label f =
  Printf.printf "%s: %s\n%!" label (match f () with text -> text | exception e -> Printexc.to_string e)

let status = function WEXITED n -> "exit " ^ string_of_int n | WSIGNALED n -> "signal " ^ string_of_int n | WSTOPPED _ -> "stopped"
let run command input output errors = status (snd (waitpid [] (create_process "sh" [| "sh"; "-c"; command |] input output errors)))

let () =
  attempt "one pipe twice" (fun () ->
    let r, w = pipe () in
    let ended = run "echo out; echo err >&2" stdin w w in
    close w;
    ended ^ " " ^ String.concat "," (In_channel.input_lines (in_channel_of_descr r)));
  attempt "exchanged" (fun () -> run "echo through >&2" stdin stderr stdout);
  attempt "errors to output" (fun () -> run "echo a; echo b >&2" stdin stdout stdout);
  attempt "a zero in a variable" (fun () -> string_of_int (create_process_env "true" [| "true" |] [| "A=\000" |] stdin stdout stderr));
  attempt "a zero in a command" (fun () -> status (system "true\000"));
  let input, output = open_process "cat" in
  attempt "half of a pair" (fun () -> status (close_process_in input));
  attempt "its number" (fun () -> string_of_int (process_out_pid output));
  output_string output "echoed\n"; close_out output;
  attempt "the pair" (fun () -> let line = input_line input in line ^ " " ^ status (close_process (input, output)));
  attempt "again" (fun () -> status (close_process (input, output)));
  attempt "killed" (fun () -> status (system "kill -TERM $$"));
  attempt "labels" (fun () ->
    let r, w = UnixLabels.pipe () in
    let child = UnixLabels.create_process ~prog:"echo" ~args:[| "echo"; "hi" |] ~stdin ~stdout:w ~stderr in
    let buf = Bytes.create 9 in
    let count = UnixLabels.read r ~buf ~pos:0 ~len:9 in
    String.escaped (Bytes.sub_string buf 0 count) ^ status (snd (UnixLabels.waitpid ~mode:[] child)));
  attempt "a lock seen by a child" (fun () ->
    let file = openfile "locked" [ O_RDWR; O_CREAT ] 0o600 in
    lockf file F_LOCK 0;
    match fork () with
    | 0 -> _exit (match lockf file F_TEST 1 with () -> 0 | exception Unix_error (EACCES, _, _) -> 3)
    | child -> let ended = snd (waitpid [] child) in unlink "locked"; status ended);
  attempt "a server" (fun () ->
    let address = ADDR_UNIX "served" in
    match fork () with
    | 0 -> establish_server (fun input output -> output_string output (String.uppercase_ascii (In_channel.input_all input))) address; ""
    | server ->
      let rec connected () = try open_connection address with Unix_error ((ENOENT | ECONNREFUSED), _, _) -> sleepf 0.01; connected () in
      let input, output = connected () in
      output_string output "quiet"; flush output; shutdown_connection input;
      let answer = In_channel.input_all input in
      kill server Sys.sigkill; unlink "served";
      answer ^ " " ^ status (snd (waitpid [] server)))
