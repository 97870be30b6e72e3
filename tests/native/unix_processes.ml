(* Native only: child processes, pipes and signals. *)
let status = function
  | Unix.WEXITED n -> Printf.sprintf "exited %d" n
  | Unix.WSIGNALED n -> Printf.sprintf "signalled %B" (n = Sys.sigkill)
  | Unix.WSTOPPED _ -> "stopped"

let attempt f = try ignore (f ()) with e -> print_endline (Printexc.to_string e)

let () =
  Unix.putenv "GREETING" "hello";
  let from_child, to_child = Unix.open_process "echo $GREETING; tr a-z A-Z; exit 3" in
  output_string to_child "quiet\n";
  close_out to_child;
  print_string (In_channel.input_all from_child);
  print_endline (status (Unix.close_process (from_child, to_child)));
  print_endline (status (Unix.system "kill -9 $$"));
  attempt (fun () -> Unix.create_process "/no/such/program" [| "x" |] Unix.stdin Unix.stdout Unix.stderr);
  (* The writer outruns the pipe, and its signals interrupt the reader. *)
  let reading, writing = Unix.pipe () and parent = Unix.getpid () in
  Sys.set_signal Sys.sigusr1 (Signal_handle ignore);
  flush stdout;
  (match Unix.fork () with
   | 0 ->
     let channel = Unix.out_channel_of_descr writing in
     for _ = 1 to 5 do Unix.sleepf 0.01; Unix.kill parent Sys.sigusr1;
     output_string channel (String.make 100_000 'x') done;
     exit 0
   | child ->
     Unix.close writing;
     Printf.printf "%d bytes\n" (String.length (input_line (Unix.in_channel_of_descr reading)));
     print_endline (status (snd (Unix.waitpid [] child))));
  attempt (fun () -> let full = open_out "/dev/full" in output_string full "x"; close_out full);
  let folder = Filename.temp_dir "unix" "" in
  let path = Filename.concat folder "file" in
  let file = Unix.openfile path [ O_RDWR; O_CREAT ] 0o600 in
  ignore (Unix.write_substring file "abcdef" 1 4);
  let facts = Unix.stat path in
  Printf.printf "%d %o %B %d\n" facts.st_size facts.st_perm (facts.st_kind = S_REG) (Unix.lseek file (-1) SEEK_END);
  let ready, _, _ = Unix.select [ file ] [] [] 0. in
  Printf.printf "%d %s\n" (List.length ready) (Sys.readdir folder).(0);
  Unix.close file;
  attempt (fun () -> Unix.close file);
  Unix.unlink path;
  Unix.rmdir folder;
  let date = Unix.gmtime 1e9 in
  Printf.printf "%d-%d-%d %d\n" (date.tm_year + 1900) (date.tm_mon + 1) date.tm_mday date.tm_hour
