(* The settings of a new pseudo-terminal are changed and read back. *)
open Unix

let () =
  let terminal = openfile "/dev/ptmx" [ O_RDWR; O_NOCTTY ] 0 in
  let before = tcgetattr terminal in
  let wanted =
    { before with c_echo = not before.c_echo; c_icrnl = not before.c_icrnl; c_opost = not before.c_opost; c_vmin = 3;
      c_vstop = 'q'; c_obaud = 115200; c_ibaud = 115200; c_cstopb = 2; c_clocal = true }
  in
  tcsetattr terminal TCSANOW wanted;
  Printf.printf "%b %b\n" (tcgetattr terminal = wanted) (isatty terminal);
  Printf.printf "%C %C %d %b\n" before.c_vintr before.c_veof before.c_csize before.c_icanon;
  List.iter
    (fun bad -> try tcsetattr terminal TCSAFLUSH bad with Unix_error (error, name, _) -> print_endline (name ^ ": " ^ error_message error))
    [ { wanted with c_obaud = 7 }; { wanted with c_csize = 9 } ];
  tcdrain terminal; tcflush terminal TCIOFLUSH; tcflow terminal TCOON
