(* A socket's timeout reads back as it was set. *)
let () =
  let tcp = Unix.socket PF_INET SOCK_STREAM 0 in
  Unix.setsockopt_float tcp SO_RCVTIMEO 1.5;
  Printf.printf "%g\n" (Unix.getsockopt_float tcp SO_RCVTIMEO)
