type error =
  E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG | EINTR | EINVAL
  | EIO | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT | ENOEXEC | ENOLCK | ENOMEM | ENOSPC
  | ENOSYS | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV
  | EWOULDBLOCK | EINPROGRESS | EALREADY | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT
  | EPROTONOSUPPORT | ESOCKTNOSUPPORT | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL
  | ENETDOWN | ENETUNREACH | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN | ESHUTDOWN
  | ETOOMANYREFS | ETIMEDOUT | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP | EOVERFLOW | EUNKNOWNERR of int
type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int
type wait_flag = WNOHANG | WUNTRACED
type open_flag =
  O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY | O_DSYNC | O_SYNC
  | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC
type file_perm = int
type seek_command = SEEK_SET | SEEK_CUR | SEEK_END
type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK
type stats =
  { st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int; st_uid : int;
  st_gid : int; st_rdev : int; st_size : int; st_atime : float; st_mtime : float; st_ctime : float; }
type access_permission = R_OK | W_OK | X_OK | F_OK
type process_times = { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float; }
type tm =
  { tm_sec : int; tm_min : int; tm_hour : int; tm_mday : int; tm_mon : int; tm_year : int; tm_wday : int;
  tm_yday : int; tm_isdst : bool; }

exception Unix_error of error * string * string

(* What a primitive gives: a value, or the integer -1 with the reason in C's [errno]. *)
type 'a outcome

external last_error : unit -> error = "mlc_unix_last_error"
external error_message : error -> string = "mlc_unix_error_message"

let fail name argument = let error = last_error () in Sys.poll_actions (); raise (Unix_error (error, name, argument))
let failed (outcome : 'a outcome) = Obj.repr outcome == Obj.repr (-1)
let get name argument (outcome : 'a outcome) : 'a = if failed outcome then fail name argument else Obj.magic outcome
let check name argument (outcome : int outcome) = if failed outcome then fail name argument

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
  | _ -> List.nth (String.split_on_char ' ' error_names) (Obj.magic error)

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

module C = struct
  external openfile : string -> open_flag list -> int -> int outcome = "mlc_unix_open"
  external read : int -> bytes -> int -> int -> int outcome = "mlc_unix_read"
  external write : int -> bytes -> int -> int -> int outcome = "mlc_unix_write"
  external lseek : int -> int -> seek_command -> int outcome = "mlc_unix_lseek"
  external access : string -> access_permission list -> int outcome = "mlc_unix_access"
  external link : bool -> string -> string -> int outcome = "mlc_unix_link"
  external close : int -> int outcome = "mlc_unix_close"
  external fsync : int -> int outcome = "mlc_unix_fsync"
  external truncate : string -> int -> int outcome = "mlc_unix_truncate"
  external ftruncate : int -> int -> int outcome = "mlc_unix_ftruncate"
  external unlink : string -> int outcome = "mlc_unix_unlink"
  external rename : string -> string -> int outcome = "mlc_unix_rename"
  external symlink : string -> string -> int outcome = "mlc_unix_symlink"
  external mkdir : string -> int -> int outcome = "mlc_unix_mkdir"
  external rmdir : string -> int outcome = "mlc_unix_rmdir"
  external chdir : string -> int outcome = "mlc_unix_chdir"
  external chmod : string -> int -> int outcome = "mlc_unix_chmod"
  external fchmod : int -> int -> int outcome = "mlc_unix_fchmod"
  external chown : string -> int -> int -> int outcome = "mlc_unix_chown"
  external fchown : int -> int -> int -> int outcome = "mlc_unix_fchown"
  external umask : int -> int outcome = "mlc_unix_umask"
  external mkfifo : string -> int -> int outcome = "mlc_unix_mkfifo"
  external dup : int -> int outcome = "mlc_unix_dup"
  external dup2 : int -> int -> int outcome = "mlc_unix_dup2"
  external set_nonblock : int -> bool -> int outcome = "mlc_unix_set_nonblock"
  external set_cloexec : int -> bool -> int outcome = "mlc_unix_set_cloexec"
  external pipe : bool -> (int * int) outcome = "mlc_unix_pipe"
  external poll : int array -> int array -> int -> int outcome = "mlc_unix_poll"
  external stat : string -> stats outcome = "mlc_unix_stat"
  external lstat : string -> stats outcome = "mlc_unix_lstat"
  external fstat : int -> stats outcome = "mlc_unix_fstat"
  external utimes : string -> float -> float -> int outcome = "mlc_unix_utimes"
  external readlink : string -> string outcome = "mlc_unix_readlink"
  external realpath : string -> string outcome = "mlc_unix_realpath"
  external getcwd : unit -> string outcome = "mlc_unix_getcwd"
  external opendir : string -> int outcome = "mlc_unix_opendir"
  external readdir : int -> string = "mlc_unix_readdir"
  external rewinddir : int -> unit = "mlc_unix_rewinddir"
  external closedir : int -> unit = "mlc_unix_closedir"
  external putenv : string -> string -> int outcome = "mlc_unix_putenv"
  external gethostname : unit -> string outcome = "mlc_unix_gethostname"
  external calendar : bool -> float -> tm outcome = "mlc_unix_calendar"
  external mktime : tm -> (float * tm) outcome = "mlc_unix_mktime"
  external sleep : float -> int outcome = "mlc_unix_sleep"
  external times : unit -> process_times outcome = "mlc_unix_times"
  external fork : unit -> int outcome = "mlc_unix_fork"
  external alarm : int -> int outcome = "mlc_unix_alarm"
  external pause : unit -> int outcome = "mlc_unix_pause"
  external kill : int -> int -> int outcome = "mlc_unix_kill"
  external identity : int -> int outcome = "mlc_unix_identity"
  external exec : bool -> string -> string array -> string array option -> int outcome = "mlc_unix_exec"
  external spawn : string -> string array -> string array option -> int * int * int -> int outcome = "mlc_unix_spawn"
  external waitpid : wait_flag list -> int -> (int * process_status) outcome = "mlc_unix_waitpid"
end

(* The environment *)

external environment : unit -> string array = "mlc_unix_environment"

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

type file_descr = int

external isatty : file_descr -> bool = "mlc_unix_isatty" [@@noalloc]
external in_channel_of_descr : file_descr -> in_channel = "caml_ml_open_descriptor_in"
external out_channel_of_descr : file_descr -> out_channel = "caml_ml_open_descriptor_out"
external descr_of_in_channel : in_channel -> file_descr = "caml_channel_descriptor"
external descr_of_out_channel : out_channel -> file_descr = "caml_channel_descriptor"

let stdin = 0
let stdout = 1
let stderr = 2
let openfile path flags mode = get "open" path (C.openfile path flags mode)
let close file = check "close" "" (C.close file)
let fsync file = check "fsync" "" (C.fsync file)

let transfer name call file bytes start count =
  if start lor count < 0 || start > Bytes.length bytes - count then invalid_arg ("Unix." ^ name);
  get name "" (call file bytes start count)

let read file bytes start count = transfer "read" C.read file bytes start count
let single_write file bytes start count = transfer "single_write" C.write file bytes start count

let write file bytes start count =
  let rec after written =
    match transfer "write" C.write file bytes (start + written) (count - written) with
    | more -> if written + more < count then after (written + more) else count
    | exception Unix_error (EAGAIN, _, _) when written > 0 -> written
  in
  after 0

let write_substring file text start count = write file (Bytes.unsafe_of_string text) start count
let single_write_substring file text start count = single_write file (Bytes.unsafe_of_string text) start count
let lseek file offset from = get "lseek" "" (C.lseek file offset from)
let set_nonblock file = check "set_nonblock" "" (C.set_nonblock file true)
let clear_nonblock file = check "clear_nonblock" "" (C.set_nonblock file false)
let set_close_on_exec file = check "set_close_on_exec" "" (C.set_cloexec file true)
let clear_close_on_exec file = check "clear_close_on_exec" "" (C.set_cloexec file false)
let dup ?(cloexec = false) file = let twin = get "dup" "" (C.dup file) in if cloexec then set_close_on_exec twin; twin

let dup2 ?cloexec file twin =
  check "dup2" "" (C.dup2 file twin); Option.iter (fun wanted -> check "dup2" "" (C.set_cloexec twin wanted)) cloexec

let pipe ?(cloexec = false) () = get "pipe" "" (C.pipe cloexec)

let select reading writing urgent timeout =
  let asked =
    List.concat (List.mapi (fun event files -> List.map (fun file -> (file, event)) files) [ reading; writing; urgent ])
  in
  let files, events = Array.split (Array.of_list asked) in
  check "select" "" (C.poll files events
    (if timeout < 0. then -1 else int_of_float (min 2e9 (ceil (timeout *. 1000.)))));
  let ready event = List.rev (List.filteri (fun i _ -> events.(i) = event) (Array.to_list files)) in
  (ready 0, ready 1, ready 2)

(* Files and folders *)

let truncate path size = check "truncate" path (C.truncate path size)
let ftruncate file size = check "ftruncate" "" (C.ftruncate file size)
let stat path = get "stat" path (C.stat path)
let lstat path = get "lstat" path (C.lstat path)
let fstat file = get "fstat" "" (C.fstat file)
let unlink path = check "unlink" path (C.unlink path)
let rename source target = check "rename" source (C.rename source target)
let link ?(follow = false) source target = check "link" target (C.link follow source target)
let symlink ?to_dir:(_ : bool option) source target = check "symlink" target (C.symlink source target)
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
let getcwd () = get "getcwd" "" (C.getcwd ())

type dir_handle = int option ref

let folder name handle = match !handle with Some folder -> folder | None -> raise (Unix_error (EBADF, name, ""))
let opendir path = ref (Some (get "opendir" path (C.opendir path)))
let readdir handle = C.readdir (folder "readdir" handle)
let rewinddir handle = C.rewinddir (folder "rewinddir" handle)
let closedir handle = C.closedir (folder "closedir" handle); handle := None

module LargeFile = struct
  type small = stats

  type stats = {
    st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int; st_uid : int; st_gid : int;
    st_rdev : int; st_size : int64; st_atime : float; st_mtime : float; st_ctime : float;
  }

  let widen (s : small) =
    { st_dev = s.st_dev; st_ino = s.st_ino; st_kind = s.st_kind; st_perm = s.st_perm; st_nlink = s.st_nlink;
      st_uid = s.st_uid; st_gid = s.st_gid; st_rdev = s.st_rdev; st_size = Int64.of_int s.st_size;
      st_atime = s.st_atime; st_mtime = s.st_mtime; st_ctime = s.st_ctime }

  let lseek file offset from = Int64.of_int (lseek file (Int64.to_int offset) from)
  let truncate path size = truncate path (Int64.to_int size)
  let ftruncate file size = ftruncate file (Int64.to_int size)
  let stat path = widen (stat path)
  let lstat path = widen (lstat path)
  let fstat file = widen (fstat file)
end

(* The clock *)

external gettimeofday : unit -> (float[@unboxed]) = "mlc_unix_gettimeofday" "mlc_unix_gettimeofday" [@@noalloc]

let time () = floor (gettimeofday ())
let gmtime time = get "gmtime" "" (C.calendar false time)
let localtime time = get "localtime" "" (C.calendar true time)
let mktime date = get "mktime" "" (C.mktime date)
let times () = get "times" "" (C.times ())
let alarm seconds = get "alarm" "" (C.alarm seconds)

let rec sleepf seconds =
  let deadline = gettimeofday () +. seconds in
  try check "sleep" "" (C.sleep seconds) with Unix_error (EINTR, _, _) -> sleepf (deadline -. gettimeofday ())

let sleep seconds = sleepf (float_of_int seconds)

(* Processes *)

external _exit : int -> 'a = "mlc_unix_exit"

let exec name searches program arguments variables =
  ignore (C.exec searches program arguments variables); fail name program

let execv program arguments = exec "execv" false program arguments None
let execve program arguments variables = exec "execve" false program arguments (Some variables)
let execvp program arguments = exec "execvp" true program arguments None
let execvpe program arguments variables = exec "execvpe" true program arguments (Some variables)
let fork () = get "fork" "" (C.fork ())
let waitpid flags process = get "waitpid" "" (C.waitpid flags process)
let wait () = get "wait" "" (C.waitpid [] (-1))
let kill process signal = check "kill" "" (C.kill process signal); Sys.poll_actions ()
let pause () = try check "pause" "" (C.pause ()) with Unix_error (EINTR, _, _) -> ()
let rec await process = try snd (waitpid [] process) with Unix_error (EINTR, _, _) -> await process

(* A standard descriptor that goes to a later place is copied first, as its own place may be overwritten. *)
let spawn program arguments variables input output errors =
  let copies = ref [] in
  let safe place file = if file < place then (copies := dup ~cloexec:true file :: !copies; List.hd !copies) else file in
  Fun.protect
    ~finally:(fun () -> List.iter close !copies)
    (fun () -> get "create_process" program (C.spawn program arguments variables (input, safe 1 output, safe 2 errors)))

let create_process program arguments input output errors = spawn program arguments None input output errors

let create_process_env program arguments variables input output errors =
  spawn program arguments (Some variables) input output errors

let shell = "/bin/sh"
let in_shell command = [| shell; "-c"; command |]
let system command = await (create_process shell (in_shell command) stdin stdout stderr)

(* The children that have pipes, by the channel to or from them. *)
let readers : (in_channel * int) list ref = ref []
let writers : (out_channel * int) list ref = ref []

(* Starts a child with a pipe at each standard descriptor in [places], and gives it with our ends. *)
let with_pipes program arguments variables places =
  let ends place = let read, write = pipe ~cloexec:true () in if place = stdin then (write, read) else (read, write) in
  let ours, theirs = List.split (List.map ends places) in
  let at place = Option.value (List.assoc_opt place (List.combine places theirs)) ~default:place in
  match spawn program arguments variables (at stdin) (at stdout) (at stderr) with
  | child -> List.iter close theirs; (child, Array.of_list ours)
  | exception failure -> List.iter close (ours @ theirs); raise failure

let enrol children child channel = children := (channel, child) :: !children; channel

let open_process_args_in program arguments =
  let child, ends = with_pipes program arguments None [ stdout ] in
  enrol readers child (in_channel_of_descr ends.(0))

let open_process_args_out program arguments =
  let child, ends = with_pipes program arguments None [ stdin ] in
  enrol writers child (out_channel_of_descr ends.(0))

let open_process_args program arguments =
  let child, ends = with_pipes program arguments None [ stdout; stdin ] in
  (enrol readers child (in_channel_of_descr ends.(0)), out_channel_of_descr ends.(1))

let open_process_args_full program arguments variables =
  let child, ends = with_pipes program arguments (Some variables) [ stdout; stdin; stderr ] in
  (enrol readers child (in_channel_of_descr ends.(0)), out_channel_of_descr ends.(1), in_channel_of_descr ends.(2))

let open_process_in command = open_process_args_in shell (in_shell command)
let open_process_out command = open_process_args_out shell (in_shell command)
let open_process command = open_process_args shell (in_shell command)
let open_process_full command variables = open_process_args_full shell (in_shell command) variables

let child_of name children channel =
  try List.assq channel !children with Not_found -> raise (Unix_error (EBADF, name, ""))

let process_in_pid channel = child_of "process_in_pid" readers channel
let process_out_pid channel = child_of "process_out_pid" writers channel
let process_pid (channel, _) = child_of "process_pid" readers channel
let process_full_pid (channel, _, _) = child_of "process_full_pid" readers channel

let finish name children channel inputs outputs =
  let child = child_of name children channel in
  children := List.remove_assq channel !children;
  List.iter close_in inputs;
  List.iter close_out_noerr outputs;
  await child

let close_process_in channel = finish "close_process_in" readers channel [ channel ] []
let close_process_out channel = finish "close_process_out" writers channel [] [ channel ]
let close_process (input, output) = finish "close_process" readers input [ input ] [ output ]
let close_process_full (input, output, errors) = finish "close_process_full" readers input [ input; errors ] [ output ]
