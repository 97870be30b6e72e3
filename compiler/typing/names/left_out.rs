//! Names in OCaml's library that mlc's leaves out. docs/library.md lists them.

use crate::typing::prelude::*;

/// A module, what is missing from it, and the names. A last `*` stands for any ending.
const LEFT_OUT: [(&str, &str, &str); 15] = [
    ("Stdlib", "marshalling", "input_value output_value"),
    ("Stdlib", "parallel domains", "do_domain_local_at_exit"),
    ("Format", "parallel domains", "make_synchronized_formatter synchronized_formatter_of_out_channel"),
    ("Gc", "memory profiling", "Memprof"),
    ("Obj", "ephemerons", "Ephemeron"),
    ("Obj", "pointers into a block", "add_offset"),
    (
        "Unix",
        "sockets",
        "accept bind connect domain_of_sockaddr establish_server getpeername getsock* listen msg_flag open_connection \
         recv recvfrom send send_substring sendto* setsockopt* shutdown* sockaddr socket socket_* socketpair \
         ADDR_* IPV6_* MSG_* PF_* SHUTDOWN_* SO_* SOCK_* TCP_*",
    ),
    (
        "Unix",
        "network addresses",
        "addr_info getaddrinfo* gethostby* getnameinfo* getprotoby* getservby* host_entry inet_addr* inet6_addr* \
         is_inet6_addr name_info protocol_entry service_entry string_of_inet_addr AI_* NI_*",
    ),
    ("Unix", "terminals", "flow_action flush_queue setattr_when setsid tc* terminal_io TC*"),
    ("Unix", "users and groups", "getgr* getlogin getpw* group_entry initgroups passwd_entry setgid setgroups setuid"),
    (
        "Unix",
        "signal masks and interval timers",
        "getitimer interval_timer* setitimer sigpending sigprocmask* sigsuspend ITIMER_* SIG_*",
    ),
    ("Unix", "this call of the system", "chroot lock_command lockf nice F_LOCK F_RLOCK F_T* F_ULOCK"),
    ("Unix", "bigarrays in files", "map_file read_bigarray single_write_bigarray write_bigarray"),
    ("CamlinternalFormat", "OCaml's own representation of formats", "*"),
    ("CamlinternalFormatBasics", "OCaml's own representation of formats", "*"),
];

impl Typer {
    /// The error for an unbound name, if OCaml has it in a module that it was looked for in.
    pub fn refusal(&mut self, name: &ast::LongIdent, span: Span) -> Option<Diagnostic> {
        let last = name.last().as_str();
        let fits = |known: &str| known.strip_suffix('*').map_or(known == last, |start| last.starts_with(start));
        let prefix = match name {
            ast::LongIdent::Dot(prefix, _) => self.find_module(prefix, span).map(|path| self.pool.canonical(path)),
            _ => None,
        };
        let (_, purpose, _) =
            LEFT_OUT.iter().filter(|(.., names)| names.split(' ').any(fits)).find(|(module, ..)| {
                let Some(&unit) = self.library.get(&Symbol::new(module)) else { return false };
                prefix.map_or_else(
                    || self.pool.components(unit).is_some_and(|all| self.scope.has_opened(&all)),
                    |prefix| prefix == unit,
                )
            })?;
        Some(
            Diagnostic::error(format!("`{name}` is not supported")).at(span, format!("mlc does not support {purpose}")),
        )
    }
}
