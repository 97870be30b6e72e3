include CamlinternalUnix

exception Unix_error of error * string * string

let () = Callback.register "Unix.Unix_error" [%extension_constructor Unix_error]

external error_number : error -> int = "%identity"

let fail error name argument = Sys.poll_actions (); raise (Unix_error (error, name, argument))
let get name argument outcome = match outcome with Done result -> result | Failed error -> fail error name argument
let check name argument (outcome : int outcome) = ignore (get name argument outcome)
let rec insist call = try call () with Unix_error (EINTR, _, _) -> insist call

let error_names =
  "E2BIG EACCES EAGAIN EBADF EBUSY ECHILD EDEADLK EDOM EEXIST EFAULT EFBIG EINTR EINVAL EIO EISDIR EMFILE \
   EMLINK ENAMETOOLONG ENFILE ENODEV ENOENT ENOEXEC ENOLCK ENOMEM ENOSPC ENOSYS ENOTDIR ENOTEMPTY ENOTTY ENXIO \
   EPERM EPIPE ERANGE EROFS ESPIPE ESRCH EXDEV EWOULDBLOCK EINPROGRESS EALREADY ENOTSOCK EDESTADDRREQ EMSGSIZE \
   EPROTOTYPE ENOPROTOOPT EPROTONOSUPPORT ESOCKTNOSUPPORT EOPNOTSUPP EPFNOSUPPORT EAFNOSUPPORT EADDRINUSE \
   EADDRNOTAVAIL ENETDOWN ENETUNREACH ENETRESET ECONNABORTED ECONNRESET ENOBUFS EISCONN ENOTCONN ESHUTDOWN \
   ETOOMANYREFS ETIMEDOUT ECONNREFUSED EHOSTDOWN EHOSTUNREACH ELOOP EOVERFLOW"

let error_name error =
  match error with
  | EUNKNOWNERR code -> "EUNKNOWNERR " ^ string_of_int code
  | _ -> List.nth (String.split_on_char ' ' error_names) (error_number error)

let () =
  let quoted text = ", \"" ^ String.escaped text ^ "\"" in
  Printexc.register_printer (function
    | Unix_error (error, name, argument) ->
      Some ("Unix.Unix_error(Unix." ^ error_name error ^ quoted name ^ quoted argument ^ ")")
    | _ -> None)

let handle_unix_error f x =
  try f x
  with Unix_error (error, name, argument) ->
    let subject = if argument = "" then "" else " on \"" ^ argument ^ "\"" in
    prerr_endline (Sys.argv.(0) ^ ": \"" ^ name ^ "\" failed" ^ subject ^ ": " ^ error_message error);
    exit 2

(* The environment *)

let unsafe_environment () = environment ()
let getenv name = Sys.getenv name
let unsafe_getenv name = Sys.getenv name
let putenv name text = check "putenv" name (C.putenv name text)
let gethostname () = get "gethostname" "" (C.gethostname ())
let getpid () = get "getpid" "" (C.identity 0)
let getppid () = get "getppid" "" (C.identity 1)
let getuid () = get "getuid" "" (C.identity 2)
let geteuid () = get "geteuid" "" (C.identity 3)
let getgid () = get "getgid" "" (C.identity 4)
let getegid () = get "getegid" "" (C.identity 5)

(* Descriptors *)

let stdin = 0
let stdout = 1
let stderr = 2
let openfile path flags mode = get "open" path (C.openfile path flags mode)
let close file = check "close" "" (C.close file)
let fsync file = check "fsync" "" (C.fsync file)

let in_channel_of_descr file = check "in_channel_of_descr" "" (C.check_stream file); C.reading file
let out_channel_of_descr file = check "out_channel_of_descr" "" (C.check_stream file); C.writing file
let check_range name total start count =
  if start lor count < 0 || start > total - count then invalid_arg ("Unix." ^ name)

(* One call moves no more of a [bytes] than it does in OCaml, whose programs count on that not to block. *)
let bounded count = Int.min count 65536

let read file bytes start count =
  check_range "read" (Bytes.length bytes) start count;
  get "read" "" (C.read file bytes start (bounded count))

let write_once name file bytes start count = if count = 0 then 0 else get name "" (C.write file bytes start count)

let write_all name limit file bytes start count =
  let rec after written =
    if written = count then count
    else
      match C.write file bytes (start + written) (limit (count - written)) with
      | Done more -> after (written + more)
      | Failed EAGAIN when written > 0 -> written
      | Failed error -> fail error name ""
  in
  after 0

let write file bytes start count =
  check_range "write" (Bytes.length bytes) start count;
  write_all "write" bounded file bytes start count

let single_write file bytes start count =
  check_range "single_write" (Bytes.length bytes) start count;
  write_once "single_write" file bytes start (bounded count)

let write_substring file text start count = write file (Bytes.unsafe_of_string text) start count
let single_write_substring file text start count = single_write file (Bytes.unsafe_of_string text) start count

let check_bigarray name array start count = check_range name (CamlinternalBigstring.length array) start count

let read_bigarray file array start count =
  check_bigarray "read_bigarray" array start count;
  CamlinternalBigstring.filled array start count (fun bytes at count ->
    get "read_bigarray" "" (C.read file bytes at count))

let write_bigarray file array start count =
  check_bigarray "write_bigarray" array start count;
  write_all "write_bigarray" Fun.id file (CamlinternalBigstring.copy array start count) 0 count

let single_write_bigarray file array start count =
  check_bigarray "single_write_bigarray" array start count;
  write_once "write_bigarray" file (CamlinternalBigstring.copy array start count) 0 count

let set_nonblock file = check "set_nonblock" "" (C.set_nonblock file true)
let clear_nonblock file = check "clear_nonblock" "" (C.set_nonblock file false)
let set_close_on_exec file = check "set_close_on_exec" "" (C.set_cloexec file true)
let clear_close_on_exec file = check "clear_close_on_exec" "" (C.set_cloexec file false)
let dup ?(cloexec = false) file = get "dup" "" (C.dup file cloexec)

let dup2 ?cloexec file twin =
  match cloexec with
  | _ when file <> twin -> check "dup2" "" (C.dup2 file twin (cloexec = Some true))
  | Some true -> check "dup2" "" (C.set_cloexec twin true)
  | Some false -> check "dup2" "" (C.set_cloexec twin false)
  | None -> ()

let pipe ?(cloexec = false) () = get "pipe" "" (C.pipe cloexec)
let select reading writing urgent timeout = get "select" "" (C.select (reading, writing, urgent) timeout)

(* Files and folders *)

let path_of_two name first second blamed =
  match List.find_opt (fun path -> String.contains path '\000') [ first; second ] with
  | Some path -> fail ENOENT name path
  | None -> blamed

module LargeFile = struct
  type stats = large_stats = {
    st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int; st_uid : int; st_gid : int;
    st_rdev : int; st_size : int64; st_atime : float; st_mtime : float; st_ctime : float;
  }

  let lseek file offset from = get "lseek" "" (C.lseek file offset from)
  let truncate path size = check "truncate" path (C.truncate path size)
  let ftruncate file size = check "ftruncate" "" (C.ftruncate file size)
  let stat path = get "stat" path (C.stat path)
  let lstat path = get "lstat" path (C.lstat path)
  let fstat file = get "fstat" "" (C.fstat file)
end

let small name argument size =
  if Int64.of_int (Int64.to_int size) = size then Int64.to_int size else fail EOVERFLOW name argument

let small_stats name argument (s : large_stats) : stats =
  { st_dev = s.st_dev; st_ino = s.st_ino; st_kind = s.st_kind; st_perm = s.st_perm; st_nlink = s.st_nlink;
    st_uid = s.st_uid; st_gid = s.st_gid; st_rdev = s.st_rdev; st_size = small name argument s.st_size;
    st_atime = s.st_atime; st_mtime = s.st_mtime; st_ctime = s.st_ctime }

let lseek file offset from = small "lseek" "" (LargeFile.lseek file (Int64.of_int offset) from)
let truncate path size = LargeFile.truncate path (Int64.of_int size)
let ftruncate file size = LargeFile.ftruncate file (Int64.of_int size)
let stat path = small_stats "stat" path (LargeFile.stat path)
let lstat path = small_stats "lstat" path (LargeFile.lstat path)
let fstat file = small_stats "fstat" "" (LargeFile.fstat file)
let unlink path = check "unlink" path (C.unlink path)
let rename source target =
  let blamed = path_of_two "rename" source target source in check "rename" blamed (C.rename source target)

let link ?(follow = false) source target =
  let blamed = path_of_two "link" source target target in check "link" blamed (C.link follow source target)

let symlink ?to_dir:(_ : bool option) source target =
  let blamed = path_of_two "symlink" source target target in check "symlink" blamed (C.symlink source target)

let has_symlink () = true
let readlink path = get "readlink" path (C.readlink path)
let realpath path = get "realpath" path (C.realpath path)
let chmod path mode = check "chmod" path (C.chmod path mode)
let fchmod file mode = check "fchmod" "" (C.fchmod file mode)
let chown path user group = check "chown" path (C.chown path user group)
let fchown file user group = check "fchown" "" (C.fchown file user group)
let umask mode = get "umask" "" (C.umask mode)
let access path rights = check "access" path (C.access path rights)
let utimes path accessed modified = check "utimes" path (C.utimes path accessed modified)
let mkfifo path mode = check "mkfifo" path (C.mkfifo path mode)
let mkdir path mode = check "mkdir" path (C.mkdir path mode)
let rmdir path = check "rmdir" path (C.rmdir path)
let chdir path = check "chdir" path (C.chdir path)
let chroot path = check "chroot" path (C.chroot path)
let getcwd () = get "getcwd" "" (C.getcwd ())

let opendir path = get "opendir" path (C.opendir path)
let readdir handle = get "readdir" "" (C.readdir handle)
let rewinddir handle = check "rewinddir" "" (C.rewinddir handle)
let closedir handle = check "closedir" "" (C.closedir handle)

(* Parts of files *)

let lockf file command length = check "lockf" "" (lock file command length)

let map_file (type c) file ?(pos = 0L) kind (layout : c Bigarray.layout) shared dims =
  let rank = Array.length dims and dims = Array.copy dims and start = small "map_file" "" pos in
  if rank < 1 || rank > 16 then invalid_arg "Unix.map_file: bad number of dimensions";
  let major = match layout with C_layout -> 0 | Fortran_layout -> rank - 1 in
  let follows_file = dims.(major) = -1 in
  if follows_file then dims.(major) <- 1;
  if Array.exists (fun dim -> dim < 0) dims then invalid_arg "Unix.map_file: negative dimension";
  let times size dim = if dim > 0 && size > (1 lsl 56) / dim then fail ENOMEM "map_file" "" else size * dim in
  let bytes () = Array.fold_left times (Bigarray.kind_size_in_bytes kind) dims in
  let available = Int64.to_int (get "map_file" "" (C.fstat file)).st_size - start in
  if follows_file then begin
    if available < 0 then failwith "Unix.map_file: file position exceeds file size";
    dims.(major) <- available / Int.max 1 (bytes ());
    if bytes () <> available then failwith "Unix.map_file: file size doesn't match array dimensions"
  end
  else if available < bytes () then check "map_file" "" (lengthen file (start + bytes ()));
  if start < 0 then fail EINVAL "map_file" "";
  get "map_file" "" (map file start (bytes ()) shared (kind, layout, dims))

(* The clock *)

let time () = floor (gettimeofday ())
let gmtime time = get "gmtime" "" (C.calendar false time)
let localtime time = get "localtime" "" (C.calendar true time)
let mktime date = get "mktime" "" (C.mktime date)
let times () = get "times" "" (C.times ())

let rec sleepf seconds =
  let left = get "sleep" "" (C.sleep seconds) in
  Sys.poll_actions ();
  if left > 0. then sleepf left

let sleep seconds = sleepf (float_of_int seconds)

(* Signals. A handler runs before a call that has sent, unblocked or awaited its signal returns. *)

let handled result = Sys.poll_actions (); result
let kill process signal = handled (check "kill" "" (send_signal process signal))
let sigprocmask command signals = handled (get "sigprocmask" "" (change_mask command signals))
let sigpending () = get "sigpending" "" (pending ())
let sigsuspend signals = handled (check "sigsuspend" "" (suspend signals))
let pause () = sigsuspend (sigprocmask SIG_BLOCK [])
let alarm seconds = get "alarm" "" (set_alarm seconds)
let getitimer which = get "getitimer" "" (timer which None)
let setitimer which status = get "setitimer" "" (timer which (Some status))

(* Processes *)

let check_words name program arguments variables =
  let refuse error word = if String.contains word '\000' then fail error name word in
  refuse ENOENT program;
  Array.iter (refuse EINVAL) arguments;
  Option.iter (Array.iter (refuse EINVAL)) variables

let exec name searches program arguments variables =
  check_words name program arguments variables;
  match C.exec searches program arguments variables with
  | Failed error -> fail error name program
  | Done _ -> assert false

let execv program arguments = exec "execv" false program arguments None
let execve program arguments variables = exec "execve" false program arguments (Some variables)
let execvp program arguments = exec "execvp" true program arguments None
let execvpe program arguments variables = exec "execvpe" true program arguments (Some variables)
let fork () = get "fork" "" (C.fork ())
let waitpid flags process = get "waitpid" "" (C.waitpid flags process)
let wait () = get "wait" "" (C.waitpid [] (-1))
let nice change = get "nice" "" (C.nice change)
let setsid () = get "setsid" "" (C.setsid ())
let await process = snd (insist (fun () -> waitpid [] process))

(* A standard descriptor that goes to another place is copied first, as its own place may be overwritten. *)
let spawn program arguments variables input output errors =
  let copies = ref [] in
  let rec safe place file =
    if file = place || file > stderr then file
    else let copy = dup ~cloexec:true file in copies := copy :: !copies; safe (-1) copy
  in
  check_words "create_process" program arguments variables;
  Fun.protect
    ~finally:(fun () -> List.iter (fun copy -> ignore (C.close copy)) !copies)
    (fun () ->
      get "create_process" program (C.spawn program arguments variables (safe 0 input, safe 1 output, safe 2 errors)))

let create_process program arguments input output errors = spawn program arguments None input output errors

let create_process_env program arguments variables input output errors =
  spawn program arguments (Some variables) input output errors

let shell = "/bin/sh"
let in_shell command = [| shell; "-c"; command |]
let system command = await (create_process shell (in_shell command) stdin stdout stderr)

(* The children that have pipes, by our ends of those. *)
type pipe_end = From of in_channel | To of out_channel

let children : (pipe_end list * int) list ref = ref []

(* Starts a child with a pipe at each standard descriptor in [places], and gives it with our ends. *)
let with_pipes program arguments variables places =
  let ours = Array.make 3 (-1) and theirs = [| stdin; stdout; stderr |] and made = ref [] in
  let connect place =
    let read, write = pipe ~cloexec:true () in
    made := place :: !made;
    ours.(place) <- (if place = stdin then write else read);
    theirs.(place) <- (if place = stdin then read else write)
  in
  let close_all files = List.iter (fun place -> close files.(place)) !made in
  match List.iter connect places; spawn program arguments variables theirs.(stdin) theirs.(stdout) theirs.(stderr) with
  | child -> close_all theirs; (child, ours)
  | exception failure -> close_all theirs; close_all ours; raise failure

let enrol child ends = CamlinternalThread.update children (fun others -> (ends, child) :: others)

let open_process_args_in program arguments =
  let child, ours = with_pipes program arguments None [ stdout ] in
  let input = C.reading ours.(stdout) in
  enrol child [ From input ];
  input

let open_process_args_out program arguments =
  let child, ours = with_pipes program arguments None [ stdin ] in
  let output = C.writing ours.(stdin) in
  enrol child [ To output ];
  output

let open_process_args program arguments =
  let child, ours = with_pipes program arguments None [ stdout; stdin ] in
  let input = C.reading ours.(stdout) and output = C.writing ours.(stdin) in
  enrol child [ From input; To output ];
  (input, output)

let open_process_args_full program arguments variables =
  let child, ours = with_pipes program arguments (Some variables) [ stdout; stdin; stderr ] in
  let input = C.reading ours.(stdout) and output = C.writing ours.(stdin) and errors = C.reading ours.(stderr) in
  enrol child [ From input; To output; From errors ];
  (input, output, errors)

let open_process_in command = open_process_args_in shell (in_shell command)
let open_process_out command = open_process_args_out shell (in_shell command)
let open_process command = open_process_args shell (in_shell command)
let open_process_full command variables = open_process_args_full shell (in_shell command) variables

let child_of name ends = try List.assoc ends !children with Not_found -> fail EBADF name ""
let process_in_pid input = child_of "process_in_pid" [ From input ]
let process_out_pid output = child_of "process_out_pid" [ To output ]
let process_pid (input, output) = child_of "process_pid" [ From input; To output ]
let process_full_pid (input, output, errors) = child_of "process_full_pid" [ From input; To output; From errors ]

let finish name ends =
  let child = child_of name ends in
  CamlinternalThread.update children (List.remove_assoc ends);
  List.iter (function From input -> close_in input | To output -> close_out_noerr output) ends;
  await child

let close_process_in input = finish "close_process_in" [ From input ]
let close_process_out output = finish "close_process_out" [ To output ]
let close_process (input, output) = finish "close_process" [ From input; To output ]
let close_process_full (input, output, errors) = finish "close_process_full" [ From input; To output; From errors ]

(* Users and groups *)

let setuid user = check "setuid" "" (set_user user)
let setgid group = check "setgid" "" (set_group group)
let getgroups () = get "getgroups" "" (groups ())
let setgroups groups = check "setgroups" "" (set_groups groups)
let initgroups user group =
  check "initgroups" (if String.contains user '\000' then user else "") (load_groups user group)
let getlogin () = get "getlogin" "" (login ())
let getpwnam name = get "getpwnam" "" (find_user (Name name))
let getpwuid user = get "getpwuid" "" (find_user (Number user))
let getgrnam name = get "getgrnam" "" (find_group (Name name))
let getgrgid group = get "getgrgid" "" (find_group (Number group))

(* Sockets *)

let inet_addr_of_string text = Socket.parse_host text
let string_of_inet_addr host = get "string_of_inet_addr" "" (Socket.show_host host)
let inet_addr_any = "\000\000\000\000"
let inet_addr_loopback = "\127\000\000\001"
let inet6_addr_any = "\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000"
let inet6_addr_loopback = "\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\001"
let is_inet6_addr host = String.length host = 16

let domain_of_sockaddr address =
  match address with ADDR_UNIX _ -> PF_UNIX | ADDR_INET (host, _) -> if is_inet6_addr host then PF_INET6 else PF_INET

(* C's [sockaddr_un] has 108 bytes for a path and its last zero. Only an abstract name holds others. *)
let usable address =
  match address with
  | ADDR_UNIX path when String.length path >= 108 -> fail ENAMETOOLONG "" path
  | ADDR_UNIX path when String.contains path '\000' && path.[0] <> '\000' -> fail ENOENT "" path
  | _ -> address

let socket ?(cloexec = false) domain kind protocol = get "socket" "" (Socket.create cloexec domain kind protocol)
let socketpair ?(cloexec = false) domain kind protocol = get "socketpair" "" (Socket.pair cloexec domain kind protocol)
let accept ?(cloexec = false) socket = get "accept" "" (Socket.accept cloexec socket)
let bind socket address = check "bind" "" (Socket.bind socket (usable address))
let connect socket address = check "connect" "" (Socket.connect socket (usable address))
let listen socket backlog = check "listen" "" (Socket.listen socket backlog)
let shutdown socket command = check "shutdown" "" (Socket.shutdown socket command)
let getsockname socket = snd (get "getsockname" "" (Socket.name socket ~of_peer:false))
let getpeername socket = snd (get "getpeername" "" (Socket.name socket ~of_peer:true))

let message name transfer bytes start count =
  check_range name (Bytes.length bytes) start count;
  get name "" (transfer (bounded count))

let recv socket bytes start count flags =
  message "recv" (fun count -> Socket.recv socket bytes start count flags) bytes start count

let recvfrom socket bytes start count flags =
  message "recvfrom" (fun count -> Socket.recvfrom socket bytes start count flags) bytes start count

let send socket bytes start count flags =
  message "send" (fun count -> Socket.send socket bytes start count flags None) bytes start count

let sendto socket bytes start count flags target =
  message "sendto" (fun count -> Socket.send socket bytes start count flags (Some (usable target))) bytes start count

let send_substring socket text start count flags = send socket (Bytes.unsafe_of_string text) start count flags

let sendto_substring socket text start count flags target =
  sendto socket (Bytes.unsafe_of_string text) start count flags target

let getsockopt socket option = get "getsockopt" "" (Socket.get_option socket (Boolean option))
let setsockopt socket option setting = check "setsockopt" "" (Socket.set_option socket (Boolean option) setting)
let getsockopt_int socket option = get "getsockopt_int" "" (Socket.get_option socket (Integer option))
let setsockopt_int socket option setting = check "setsockopt_int" "" (Socket.set_option socket (Integer option) setting)
let getsockopt_optint socket option = get "getsockopt_optint" "" (Socket.get_option socket (Lingering option))
let setsockopt_optint socket option setting =
  check "setsockopt_optint" "" (Socket.set_option socket (Lingering option) setting)
let getsockopt_float socket option = get "getsockopt_float" "" (Socket.get_option socket (Duration option))
let setsockopt_float socket option setting =
  check "setsockopt_float" "" (Socket.set_option socket (Duration option) setting)
let getsockopt_error socket = get "getsockopt_error" "" (Socket.error socket)

let stream_to address = socket ~cloexec:true (domain_of_sockaddr address) SOCK_STREAM 0

let open_connection address =
  let link = stream_to address in
  (try connect link address with failure -> close link; raise failure);
  (C.reading link, C.writing link)

let shutdown_connection input = shutdown (descr_of_in_channel input) SHUTDOWN_SEND

(* Each connection is served by a grandchild, which nothing here needs to await. *)
let establish_server serve address =
  let server = stream_to address in
  let grandchild link = close server; serve (C.reading link) (C.writing link); exit 0 in
  setsockopt server SO_REUSEADDR true;
  bind server address;
  listen server 5;
  while true do
    let link = fst (insist (fun () -> accept ~cloexec:true server)) in
    let child = fork () in
    if child = 0 then if fork () = 0 then grandchild link else _exit 0;
    close link;
    ignore (await child)
  done

(* Hosts, protocols and services *)

let gethostbyname name = get "gethostbyname" "" (host_named name)
let gethostbyaddr host = get "gethostbyaddr" "" (host_at host)
let getprotobyname name = get "getprotobyname" "" (find_protocol (Name name))
let getprotobynumber number = get "getprotobynumber" "" (find_protocol (Number number))
let getservbyname name protocol = get "getservbyname" "" (find_service (Name name) protocol)
let getservbyport port protocol = get "getservbyport" "" (find_service (Number port) protocol)
let getaddrinfo host service options = List.rev (get "getaddrinfo" "" (addresses host service options))
let getnameinfo address options = get "getnameinfo" "" (names (usable address) options)

(* Terminals *)

let tcgetattr file = get "tcgetattr" "" (attributes file)
let tcsetattr file moment settings = check "tcsetattr" "" (set_attributes file moment settings)
let tcsendbreak file duration = check "tcsendbreak" "" (send_break file duration)
let tcdrain file = check "tcdrain" "" (drain file)
let tcflush file queue = check "tcflush" "" (discard file queue)
let tcflow file action = check "tcflow" "" (control_flow file action)
