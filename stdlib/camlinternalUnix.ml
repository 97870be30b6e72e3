(* The types of [Unix], and its primitives in runtime-c/unix. It is all declarations, so it is its own interface. *)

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
type dir_handle
type seek_command = SEEK_SET | SEEK_CUR | SEEK_END
type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK
type stats =
  { st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int; st_uid : int;
  st_gid : int; st_rdev : int; st_size : int; st_atime : float; st_mtime : float; st_ctime : float; }
type large_stats =
  { st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int; st_uid : int;
  st_gid : int; st_rdev : int; st_size : int64; st_atime : float; st_mtime : float; st_ctime : float; }
type access_permission = R_OK | W_OK | X_OK | F_OK
type process_times = { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float; }
type tm =
  { tm_sec : int; tm_min : int; tm_hour : int; tm_mday : int; tm_mon : int; tm_year : int; tm_wday : int;
  tm_yday : int; tm_isdst : bool; }

(* What a primitive gives. *)
type 'a outcome = Done of 'a | Failed of error [@@warning "-37"]

external error_message : error -> string = "mlc_unix_error_message"
module C = struct
  external openfile : string -> open_flag list -> int -> int outcome = "mlc_unix_open"
  external read : int -> bytes -> int -> int -> int outcome = "mlc_unix_read"
  external write : int -> bytes -> int -> int -> int outcome = "mlc_unix_write"
  external lseek : int -> int64 -> seek_command -> int64 outcome = "mlc_unix_lseek"
  external access : string -> access_permission list -> int outcome = "mlc_unix_access"
  external link : bool -> string -> string -> int outcome = "mlc_unix_link"
  external close : int -> int outcome = "mlc_unix_close"
  external fsync : int -> int outcome = "mlc_unix_fsync"
  external truncate : string -> int64 -> int outcome = "mlc_unix_truncate"
  external ftruncate : int -> int64 -> int outcome = "mlc_unix_ftruncate"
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
  external dup : int -> bool -> int outcome = "mlc_unix_dup"
  external dup2 : int -> int -> bool -> int outcome = "mlc_unix_dup2"
  external set_nonblock : int -> bool -> int outcome = "mlc_unix_set_nonblock"
  external set_cloexec : int -> bool -> int outcome = "mlc_unix_set_cloexec"
  external pipe : bool -> (int * int) outcome = "mlc_unix_pipe"
  external select : int list * int list * int list -> float -> (int list * int list * int list) outcome
    = "mlc_unix_select"
  external check_stream : int -> int outcome = "mlc_unix_check_stream"
  external reading : int -> in_channel = "caml_ml_open_descriptor_in"
  external writing : int -> out_channel = "caml_ml_open_descriptor_out"
  external chroot : string -> int outcome = "mlc_unix_chroot"
  external stat : string -> large_stats outcome = "mlc_unix_stat"
  external lstat : string -> large_stats outcome = "mlc_unix_lstat"
  external fstat : int -> large_stats outcome = "mlc_unix_fstat"
  external utimes : string -> float -> float -> int outcome = "mlc_unix_utimes"
  external readlink : string -> string outcome = "mlc_unix_readlink"
  external realpath : string -> string outcome = "mlc_unix_realpath"
  external getcwd : unit -> string outcome = "mlc_unix_getcwd"
  external opendir : string -> dir_handle outcome = "mlc_unix_opendir"
  external readdir : dir_handle -> string outcome = "mlc_unix_readdir"
  external rewinddir : dir_handle -> int outcome = "mlc_unix_rewinddir"
  external closedir : dir_handle -> int outcome = "mlc_unix_closedir"
  external putenv : string -> string -> int outcome = "mlc_unix_putenv"
  external gethostname : unit -> string outcome = "mlc_unix_gethostname"
  external calendar : bool -> float -> tm outcome = "mlc_unix_calendar"
  external mktime : tm -> (float * tm) outcome = "mlc_unix_mktime"
  external sleep : float -> float outcome = "mlc_unix_sleep"
  external times : unit -> process_times outcome = "mlc_unix_times"
  external fork : unit -> int outcome = "mlc_unix_fork"
  external nice : int -> int outcome = "mlc_unix_nice"
  external setsid : unit -> int outcome = "mlc_unix_setsid"
  external identity : int -> int outcome = "mlc_unix_identity"
  external exec : bool -> string -> string array -> string array option -> int outcome = "mlc_unix_exec"
  external spawn : string -> string array -> string array option -> int * int * int -> int outcome = "mlc_unix_spawn"
  external waitpid : wait_flag list -> int -> (int * process_status) outcome = "mlc_unix_waitpid"
end

(* The environment *)

external environment : unit -> string array = "mlc_unix_environment"

(* Descriptors *)

type file_descr = int

external isatty : file_descr -> bool = "mlc_unix_isatty" [@@noalloc]
external descr_of_in_channel : in_channel -> file_descr = "caml_channel_descriptor"
external descr_of_out_channel : out_channel -> file_descr = "caml_channel_descriptor"

(* Parts of files *)

type lock_command = F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK

external lock : file_descr -> lock_command -> int -> int outcome = "mlc_unix_lockf"
external lengthen : file_descr -> int -> int outcome = "mlc_unix_lengthen"

external map :
  file_descr -> int -> int -> bool -> ('a, 'b) Bigarray.kind * 'c Bigarray.layout * int array ->
  ('a, 'b, 'c) Bigarray.Genarray.t outcome = "mlc_unix_map"

(* The clock *)

external gettimeofday : unit -> (float[@unboxed]) = "mlc_unix_gettimeofday" "mlc_unix_gettimeofday" [@@noalloc]

(* Signals *)

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK
type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
type interval_timer_status = { it_interval : float; it_value : float }

external send_signal : int -> int -> int outcome = "mlc_unix_kill"
external change_mask : sigprocmask_command -> int list -> int list outcome = "mlc_unix_sigprocmask"
external pending : unit -> int list outcome = "mlc_unix_sigpending"
external suspend : int list -> int outcome = "mlc_unix_sigsuspend"
external set_alarm : int -> int outcome = "mlc_unix_alarm"
external timer : interval_timer -> interval_timer_status option -> interval_timer_status outcome = "mlc_unix_timer"

(* Processes *)

external _exit : int -> 'a = "mlc_unix_exit"

(* Users and groups *)

type passwd_entry = {
  pw_name : string; pw_passwd : string; pw_uid : int; pw_gid : int; pw_gecos : string;
  pw_dir : string; pw_shell : string;
}
type group_entry = { gr_name : string; gr_passwd : string; gr_gid : int; gr_mem : string array }

(* What an entry of the system's databases is found by. *)
type key = Name of string | Number of int

external set_user : int -> int outcome = "mlc_unix_setuid"
external set_group : int -> int outcome = "mlc_unix_setgid"
external groups : unit -> int array outcome = "mlc_unix_getgroups"
external set_groups : int array -> int outcome = "mlc_unix_setgroups"
external load_groups : string -> int -> int outcome = "mlc_unix_initgroups"
external login : unit -> string outcome = "mlc_unix_getlogin"
external find_user : key -> passwd_entry outcome = "mlc_unix_find_user"
external find_group : key -> group_entry outcome = "mlc_unix_find_group"

(* Sockets *)

type inet_addr = string
type socket_domain = PF_UNIX | PF_INET | PF_INET6
type socket_type = SOCK_STREAM | SOCK_DGRAM | SOCK_RAW | SOCK_SEQPACKET
type sockaddr = ADDR_UNIX of string | ADDR_INET of inet_addr * int
type shutdown_command = SHUTDOWN_RECEIVE | SHUTDOWN_SEND | SHUTDOWN_ALL
type msg_flag = MSG_OOB | MSG_DONTROUTE | MSG_PEEK
type socket_bool_option =
  | SO_DEBUG | SO_BROADCAST | SO_REUSEADDR | SO_KEEPALIVE | SO_DONTROUTE | SO_OOBINLINE | SO_ACCEPTCONN | TCP_NODELAY
  | IPV6_ONLY | SO_REUSEPORT
type socket_int_option = SO_SNDBUF | SO_RCVBUF | SO_ERROR | SO_TYPE | SO_RCVLOWAT | SO_SNDLOWAT
type socket_optint_option = SO_LINGER
type socket_float_option = SO_RCVTIMEO | SO_SNDTIMEO

(* Each with the type of its setting. *)
type _ socket_option =
  | Boolean : socket_bool_option -> bool socket_option
  | Integer : socket_int_option -> int socket_option
  | Lingering : socket_optint_option -> int option socket_option
  | Duration : socket_float_option -> float socket_option

module Socket = struct
  external create : bool -> socket_domain -> socket_type -> int -> int outcome = "mlc_unix_socket"
  external pair : bool -> socket_domain -> socket_type -> int -> (int * int) outcome = "mlc_unix_socketpair"
  external accept : bool -> int -> (int * sockaddr) outcome = "mlc_unix_accept"
  external bind : int -> sockaddr -> int outcome = "mlc_unix_bind"
  external connect : int -> sockaddr -> int outcome = "mlc_unix_connect"
  external listen : int -> int -> int outcome = "mlc_unix_listen"
  external shutdown : int -> shutdown_command -> int outcome = "mlc_unix_shutdown"
  external name : int -> of_peer:bool -> (int * sockaddr) outcome = "mlc_unix_socket_name"
  external recv : int -> bytes -> int -> int -> msg_flag list -> int outcome = "mlc_unix_recv"
  external recvfrom : int -> bytes -> int -> int -> msg_flag list -> (int * sockaddr) outcome = "mlc_unix_recvfrom"
  external send : int -> bytes -> int -> int -> msg_flag list -> sockaddr option -> int outcome
    = "mlc_unix_send" "mlc_unix_send"
  external get_option : int -> 'a socket_option -> 'a outcome = "mlc_unix_get_option"
  external set_option : int -> 'a socket_option -> 'a -> int outcome = "mlc_unix_set_option"
  external error : int -> error option outcome = "mlc_unix_socket_error"
  external parse_host : string -> inet_addr = "mlc_unix_parse_host"
  external show_host : inet_addr -> string outcome = "mlc_unix_show_host"
end

(* Hosts, protocols and services *)

type host_entry = {
  h_name : string; h_aliases : string array; h_addrtype : socket_domain; h_addr_list : inet_addr array;
}
type protocol_entry = { p_name : string; p_aliases : string array; p_proto : int }
type service_entry = { s_name : string; s_aliases : string array; s_port : int; s_proto : string }
type addr_info = {
  ai_family : socket_domain; ai_socktype : socket_type; ai_protocol : int; ai_addr : sockaddr; ai_canonname : string;
}
type getaddrinfo_option =
  | AI_FAMILY of socket_domain | AI_SOCKTYPE of socket_type | AI_PROTOCOL of int | AI_NUMERICHOST | AI_CANONNAME
  | AI_PASSIVE
type name_info = { ni_hostname : string; ni_service : string }
type getnameinfo_option = NI_NOFQDN | NI_NUMERICHOST | NI_NAMEREQD | NI_NUMERICSERV | NI_DGRAM

external host_named : string -> host_entry outcome = "mlc_unix_gethostbyname"
external host_at : inet_addr -> host_entry outcome = "mlc_unix_gethostbyaddr"
external find_protocol : key -> protocol_entry outcome = "mlc_unix_find_protocol"
external find_service : key -> string -> service_entry outcome = "mlc_unix_find_service"
external addresses : string -> string -> getaddrinfo_option list -> addr_info list outcome = "mlc_unix_getaddrinfo"
external names : sockaddr -> getnameinfo_option list -> name_info outcome = "mlc_unix_getnameinfo"

(* Terminals *)

type terminal_io = {
  mutable c_ignbrk : bool; mutable c_brkint : bool; mutable c_ignpar : bool; mutable c_parmrk : bool;
  mutable c_inpck : bool; mutable c_istrip : bool; mutable c_inlcr : bool; mutable c_igncr : bool;
  mutable c_icrnl : bool; mutable c_ixon : bool; mutable c_ixoff : bool; mutable c_opost : bool;
  mutable c_obaud : int; mutable c_ibaud : int; mutable c_csize : int; mutable c_cstopb : int;
  mutable c_cread : bool; mutable c_parenb : bool; mutable c_parodd : bool; mutable c_hupcl : bool;
  mutable c_clocal : bool; mutable c_isig : bool; mutable c_icanon : bool; mutable c_noflsh : bool;
  mutable c_echo : bool; mutable c_echoe : bool; mutable c_echok : bool; mutable c_echonl : bool;
  mutable c_vintr : char; mutable c_vquit : char; mutable c_verase : char; mutable c_vkill : char;
  mutable c_veof : char; mutable c_veol : char; mutable c_vmin : int; mutable c_vtime : int;
  mutable c_vstart : char; mutable c_vstop : char;
}
type setattr_when = TCSANOW | TCSADRAIN | TCSAFLUSH
type flush_queue = TCIFLUSH | TCOFLUSH | TCIOFLUSH
type flow_action = TCOOFF | TCOON | TCIOFF | TCION

external attributes : file_descr -> terminal_io outcome = "mlc_unix_tcgetattr"
external set_attributes : file_descr -> setattr_when -> terminal_io -> int outcome = "mlc_unix_tcsetattr"
external send_break : file_descr -> int -> int outcome = "mlc_unix_tcsendbreak"
external drain : file_descr -> int outcome = "mlc_unix_tcdrain"
external discard : file_descr -> flush_queue -> int outcome = "mlc_unix_tcflush"
external control_flow : file_descr -> flow_action -> int outcome = "mlc_unix_tcflow"
