/* Unix: the primitives for which WASI has no call, each with its number of parameters. They fail with ENOSYS. */
#include "unix.h"

#ifdef __wasi__

#define TAKES_1 value a
#define TAKES_2 TAKES_1, value b
#define TAKES_3 TAKES_2, value c
#define TAKES_4 TAKES_3, value d
#define TAKES_5 TAKES_4, value e
#define TAKES_6 TAKES_5, value f
#define LACKS(name, count) \
  value mlc_unix_##name(TAKES_##count) { return mlc_unix_failed(ENOSYS); }

LACKS(waitpid, 2) LACKS(times, 1) LACKS(nice, 1)
LACKS(lockf, 3) LACKS(lengthen, 2) LACKS(map, 5)
LACKS(alarm, 1) LACKS(kill, 2) LACKS(sigprocmask, 2) LACKS(sigpending, 1) LACKS(sigsuspend, 1) LACKS(timer, 2)
LACKS(setuid, 1) LACKS(setgid, 1) LACKS(initgroups, 2) LACKS(getgroups, 1) LACKS(setgroups, 1) LACKS(getlogin, 1)
LACKS(find_user, 1) LACKS(find_group, 1)
LACKS(socket, 4) LACKS(socketpair, 4) LACKS(accept, 2) LACKS(bind, 2) LACKS(connect, 2) LACKS(listen, 2)
LACKS(shutdown, 2) LACKS(socket_name, 2) LACKS(recv, 5) LACKS(recvfrom, 5) LACKS(send, 6) LACKS(get_option, 2)
LACKS(set_option, 3) LACKS(socket_error, 1)
LACKS(gethostbyname, 1) LACKS(gethostbyaddr, 1) LACKS(find_protocol, 1) LACKS(find_service, 2) LACKS(getaddrinfo, 3)
LACKS(getnameinfo, 2)
LACKS(tcgetattr, 1) LACKS(tcsetattr, 3) LACKS(tcsendbreak, 2) LACKS(tcdrain, 1) LACKS(tcflush, 2) LACKS(tcflow, 2)

value mlc_unix_wait_signal(value signals) { return errno = ENOSYS, mlc_system_error(MLC_NONE); }

#endif
