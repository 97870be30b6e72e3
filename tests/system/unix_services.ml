(* Addresses, socket options, the system's databases, signal masks, timers and mapped files. *)
open Unix

let attempt label f =
  Printf.printf "%s: %s\n%!" label (match f () with text -> text | exception e -> Printexc.to_string e)

let ok label f = attempt label (fun () -> ignore (f ()); "ok")
let numbers list = String.concat " " (List.map string_of_int list)
let address = function ADDR_UNIX path -> String.escaped path | ADDR_INET (host, port) -> string_of_inet_addr host ^ " " ^ string_of_int port

let () =
  List.iter (fun text -> attempt (String.escaped text) (fun () ->
      let host = inet_addr_of_string text in Printf.sprintf "%s %b" (string_of_inet_addr host) (is_inet6_addr host)))
    [ "127.0.0.1"; "0:0::1"; "::ffff:127.0.0.1"; "127.1"; ""; "127.0.0.1\000" ];
  List.iter (fun host -> print_endline (string_of_inet_addr host)) [ inet_addr_any; inet6_addr_any; inet6_addr_loopback ];
  attempt "getaddrinfo" (fun () ->
    getaddrinfo "127.0.0.1" "80" [ AI_NUMERICHOST; AI_FAMILY PF_INET; AI_SOCKTYPE SOCK_DGRAM ]
    |> List.map (fun info -> Printf.sprintf "%s %d %b" (address info.ai_addr) info.ai_protocol (info.ai_socktype = SOCK_DGRAM))
    |> String.concat ", ");
  attempt "its order" (fun () -> numbers (List.map (fun info -> info.ai_protocol) (getaddrinfo "127.0.0.1" "" [ AI_NUMERICHOST ])));
  attempt "no address" (fun () -> string_of_int (List.length (getaddrinfo "not a number" "" [ AI_NUMERICHOST ])));
  attempt "getnameinfo" (fun () ->
    let info = getnameinfo (ADDR_INET (inet_addr_loopback, 8080)) [ NI_NUMERICHOST; NI_NUMERICSERV ] in
    info.ni_hostname ^ " " ^ info.ni_service);
  attempt "gethostbyname" (fun () -> let host = gethostbyname "127.0.0.1" in host.h_name ^ " " ^ string_of_inet_addr host.h_addr_list.(0));
  ok "no protocol" (fun () -> getprotobyname "no such protocol");
  ok "no service" (fun () -> getservbyname "no such service" "tcp");
  attempt "root" (fun () -> let user = getpwuid 0 in Printf.sprintf "%s %d" user.pw_name (getpwnam user.pw_name).pw_uid);
  attempt "its group" (fun () -> string_of_int (getgrnam (getgrgid 0).gr_name).gr_gid);
  ok "no user" (fun () -> getpwnam "root\000");
  ok "getgroups" getgroups;
  ok "the same user" (fun () -> setuid (getuid ()); setgid (getgid ()));
  attempt "nice" (fun () -> string_of_bool (nice 0 = nice 0))

let () =
  let tcp = socket PF_INET SOCK_STREAM 0 in
  setsockopt tcp TCP_NODELAY true; setsockopt_optint tcp SO_LINGER (Some 7);
  setsockopt_int tcp SO_RCVLOWAT 3;
  Printf.printf "%b %b %d %d %b\n" (getsockopt tcp TCP_NODELAY) (getsockopt tcp SO_REUSEPORT)
    (Option.get (getsockopt_optint tcp SO_LINGER)) (getsockopt_int tcp SO_RCVLOWAT)
    (getsockopt_error tcp = None);
  ok "not a socket" (fun () -> getsockopt_int (fst (pipe ())) SO_TYPE);
  ok "no peer" (fun () -> getpeername tcp);
  let a, b = socketpair PF_UNIX SOCK_DGRAM 0 in
  ok "long path" (fun () -> bind a (ADDR_UNIX (String.make 108 'p')));
  ok "zero in a path" (fun () -> bind a (ADDR_UNIX "a\000b"));
  attempt "no name" (fun () -> address (getsockname a));
  attempt "no sender" (fun () ->
    ignore (send_substring a "" 0 0 []);
    let count, sender = recvfrom b (Bytes.create 1) 0 1 [] in string_of_int count ^ address sender);
  let name = ADDR_UNIX ("\000mlc\000" ^ string_of_int (getpid ())) in
  attempt "abstract name" (fun () -> bind a name; string_of_bool (getsockname a = name));
  ok "range" (fun () -> recv b Bytes.empty 0 1 [])

let () =
  let seen = ref [] in
  List.iter (fun signal -> Sys.set_signal signal (Signal_handle (fun n -> seen := n :: !seen))) [ Sys.sigusr1; Sys.sigalrm ];
  ignore (sigprocmask SIG_SETMASK [ Sys.sigusr1; Sys.sigalrm ]);
  kill (getpid ()) Sys.sigusr1;
  Printf.printf "pending %s, seen %s\n" (numbers (sigpending ())) (numbers !seen);
  let before = sigprocmask SIG_UNBLOCK [ Sys.sigusr1 ] in
  Printf.printf "mask %s, seen %s\n" (numbers before) (numbers !seen);
  ignore (setitimer ITIMER_REAL { it_interval = 0.; it_value = 1e-9 });
  sigsuspend [];
  Printf.printf "blocked again: pending %s, seen %s\n" (numbers (sigpending ())) (numbers !seen);
  ignore (sigprocmask SIG_SETMASK []);
  Printf.printf "seen %s\n" (numbers !seen);
  ignore (setitimer ITIMER_REAL { it_interval = 500.; it_value = 1000. });
  Printf.printf "%g\n" (getitimer ITIMER_REAL).it_interval;
  Printf.printf "%b\n" ((setitimer ITIMER_REAL { it_interval = 0.; it_value = 0. }).it_value > 0.);
  ok "negative timer" (fun () -> setitimer ITIMER_PROF { it_interval = 0.; it_value = -1. })

let () =
  let open Bigarray in
  let file = openfile "mapped" [ O_RDWR; O_CREAT; O_TRUNC ] 0o600 in
  let grid = array2_of_genarray (map_file file ~pos:5000L int32 c_layout true [| 3; 1000 |]) in
  grid.{2, 999} <- 0x41424344l;
  let row = Array2.slice_left grid 2 in
  for _ = 1 to 300 do ignore (map_file file char c_layout false [| -1 |]) done;
  Gc.full_major ();
  let bytes = array1_of_genarray (map_file file char c_layout false [| -1 |]) in
  bytes.{16999} <- 'z';
  Printf.printf "%d %d %c %lx\n" (fstat file).st_size (Array1.dim bytes) bytes.{16996} row.{999};
  Out_channel.output_bigarray Stdlib.stdout bytes 16996 4;
  attempt "columns" (fun () -> numbers (Array.to_list (Genarray.dims (map_file file float64 fortran_layout false [| 25; -1 |]))));
  attempt "nothing" (fun () -> numbers (Array.to_list (Genarray.dims (map_file file ~pos:17000L char c_layout false [| -1 |]))));
  ok "uneven" (fun () -> map_file file char c_layout false [| -1; 7 |]);
  ok "past the end" (fun () -> map_file file ~pos:20000L char c_layout false [| -1 |]);
  ok "negative" (fun () -> map_file file char c_layout false [| 1; -1 |]);
  ok "no dimensions" (fun () -> map_file file char c_layout false [||]);
  ok "read only" (fun () -> map_file (openfile "mapped" [ O_RDONLY ] 0) char c_layout true [| 1 |]);
  unlink "mapped"
