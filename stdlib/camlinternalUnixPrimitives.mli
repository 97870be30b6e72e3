(** The C functions of OCaml's [Unix], for programs that declare them as [external]. They are used as those of
    [CamlinternalPrimitives] are, and stand apart so that only such a program starts [Unix]. *)

open Unix

val caml_unix_access : string -> access_permission list -> unit
val caml_unix_alarm : int -> int
val caml_unix_bind : file_descr -> sockaddr -> unit
val caml_unix_chdir : string -> unit
val caml_unix_chmod : string -> file_perm -> unit
val caml_unix_chown : string -> int -> int -> unit
val caml_unix_chroot : string -> unit
val caml_unix_clear_close_on_exec : file_descr -> unit
val caml_unix_clear_nonblock : file_descr -> unit
val caml_unix_close : file_descr -> unit
val caml_unix_closedir : dir_handle -> unit
val caml_unix_connect : file_descr -> sockaddr -> unit
val caml_unix_environment : unit -> string array
val caml_unix_environment_unsafe : unit -> string array
val caml_unix_error_message : error -> string
val caml_unix_execv : string -> string array -> 'a
val caml_unix_execve : string -> string array -> string array -> 'a
val caml_unix_execvp : string -> string array -> 'a
val caml_unix_execvpe : string -> string array -> string array -> 'a
val caml_unix_exit : int -> 'a
val caml_unix_fchmod : file_descr -> file_perm -> unit
val caml_unix_fchown : file_descr -> int -> int -> unit
val caml_unix_fork : unit -> int
val caml_unix_fstat : file_descr -> stats
val caml_unix_fsync : file_descr -> unit
val caml_unix_ftruncate : file_descr -> int -> unit
val caml_unix_getcwd : unit -> string
val caml_unix_getegid : unit -> int
val caml_unix_geteuid : unit -> int
val caml_unix_getgid : unit -> int
val caml_unix_getgrgid : int -> group_entry
val caml_unix_getgrnam : string -> group_entry
val caml_unix_getgroups : unit -> int array
val caml_unix_gethostbyaddr : inet_addr -> host_entry
val caml_unix_gethostbyname : string -> host_entry
val caml_unix_gethostname : unit -> string
val caml_unix_getitimer : interval_timer -> interval_timer_status
val caml_unix_getlogin : unit -> string
val caml_unix_getpeername : file_descr -> sockaddr
val caml_unix_getpid : unit -> int
val caml_unix_getppid : unit -> int
val caml_unix_getprotobyname : string -> protocol_entry
val caml_unix_getprotobynumber : int -> protocol_entry
val caml_unix_getpwnam : string -> passwd_entry
val caml_unix_getpwuid : int -> passwd_entry
val caml_unix_getservbyname : string -> string -> service_entry
val caml_unix_getservbyport : int -> string -> service_entry
val caml_unix_getsockname : file_descr -> sockaddr
val caml_unix_gettimeofday : unit -> float
val caml_unix_getuid : unit -> int
val caml_unix_gmtime : float -> tm
val caml_unix_has_symlink : unit -> bool
val caml_unix_inchannel_of_filedescr : file_descr -> in_channel
val caml_unix_inet_addr_of_string : string -> inet_addr
val caml_unix_initgroups : string -> int -> unit
val caml_unix_isatty : file_descr -> bool
val caml_unix_kill : int -> int -> unit
val caml_unix_listen : file_descr -> int -> unit
val caml_unix_localtime : float -> tm
val caml_unix_lockf : file_descr -> lock_command -> int -> unit
val caml_unix_lseek : file_descr -> int -> seek_command -> int
val caml_unix_lstat : string -> stats
val caml_unix_mkdir : string -> file_perm -> unit
val caml_unix_mkfifo : string -> file_perm -> unit
val caml_unix_mktime : tm -> float * tm
val caml_unix_nice : int -> int
val caml_unix_open : string -> open_flag list -> file_perm -> file_descr
val caml_unix_opendir : string -> dir_handle
val caml_unix_outchannel_of_filedescr : file_descr -> out_channel
val caml_unix_putenv : string -> string -> unit
val caml_unix_read : file_descr -> bytes -> int -> int -> int
val caml_unix_readdir : dir_handle -> string
val caml_unix_readlink : string -> string
val caml_unix_realpath : string -> string
val caml_unix_rename : string -> string -> unit
val caml_unix_rewinddir : dir_handle -> unit
val caml_unix_rmdir : string -> unit
val caml_unix_select :
  file_descr list -> file_descr list -> file_descr list -> float -> file_descr list * file_descr list * file_descr list
val caml_unix_set_close_on_exec : file_descr -> unit
val caml_unix_set_nonblock : file_descr -> unit
val caml_unix_setgid : int -> unit
val caml_unix_setgroups : int array -> unit
val caml_unix_setitimer : interval_timer -> interval_timer_status -> interval_timer_status
val caml_unix_setsid : unit -> int
val caml_unix_setuid : int -> unit
val caml_unix_shutdown : file_descr -> shutdown_command -> unit
val caml_unix_sigpending : unit -> int list
val caml_unix_sigprocmask : sigprocmask_command -> int list -> int list
val caml_unix_sigsuspend : int list -> unit
val caml_unix_single_write : file_descr -> bytes -> int -> int -> int
val caml_unix_sleep : float -> unit
val caml_unix_stat : string -> stats
val caml_unix_string_of_inet_addr : inet_addr -> string
val caml_unix_tcdrain : file_descr -> unit
val caml_unix_tcflow : file_descr -> flow_action -> unit
val caml_unix_tcflush : file_descr -> flush_queue -> unit
val caml_unix_tcgetattr : file_descr -> terminal_io
val caml_unix_tcsendbreak : file_descr -> int -> unit
val caml_unix_tcsetattr : file_descr -> setattr_when -> terminal_io -> unit
val caml_unix_time : unit -> float
val caml_unix_times : unit -> process_times
val caml_unix_truncate : string -> int -> unit
val caml_unix_umask : file_perm -> file_perm
val caml_unix_unlink : string -> unit
val caml_unix_utimes : string -> float -> float -> unit
val caml_unix_wait : unit -> int * process_status
val caml_unix_waitpid : wait_flag list -> int -> int * process_status
val caml_unix_write : file_descr -> bytes -> int -> int -> int

val caml_unix_accept : ?cloexec:bool -> file_descr -> file_descr * sockaddr
val caml_unix_dup : ?cloexec:bool -> file_descr -> file_descr
val caml_unix_dup2 : ?cloexec:bool -> file_descr -> file_descr -> unit
val caml_unix_link : ?follow:bool -> string -> string -> unit
val caml_unix_pipe : ?cloexec:bool -> unit -> file_descr * file_descr
val caml_unix_socket : ?cloexec:bool -> socket_domain -> socket_type -> int -> file_descr
val caml_unix_socketpair : ?cloexec:bool -> socket_domain -> socket_type -> int -> file_descr * file_descr
val caml_unix_symlink : ?to_dir:bool -> string -> string -> unit
val caml_unix_recv : file_descr -> bytes -> int -> int -> msg_flag list -> int
val caml_unix_recvfrom : file_descr -> bytes -> int -> int -> msg_flag list -> int * sockaddr
val caml_unix_send : file_descr -> bytes -> int -> int -> msg_flag list -> int
val caml_unix_sendto : file_descr -> bytes -> int -> int -> msg_flag list -> sockaddr -> int
val caml_unix_getaddrinfo : string -> string -> getaddrinfo_option list -> addr_info list
val caml_unix_getnameinfo : sockaddr -> getnameinfo_option list -> name_info
val caml_unix_lseek_64 : file_descr -> int64 -> seek_command -> int64
val caml_unix_truncate_64 : string -> int64 -> unit
val caml_unix_ftruncate_64 : file_descr -> int64 -> unit
val caml_unix_stat_64 : string -> LargeFile.stats
val caml_unix_lstat_64 : string -> LargeFile.stats
val caml_unix_fstat_64 : file_descr -> LargeFile.stats
