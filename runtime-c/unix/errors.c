/* Unix: between `errno` and `Unix.error`. */
#define _GNU_SOURCE
#include "unix.h"

#ifdef __wasi__
enum { ESOCKTNOSUPPORT = -1, EPFNOSUPPORT = -2, ESHUTDOWN = -3, ETOOMANYREFS = -4, EHOSTDOWN = -5 };
#endif

/* In the order of Unix.error. */
static const int errors[] = {
    E2BIG,        EACCES,     EAGAIN,        EBADF,           EBUSY,           ECHILD,       EDEADLK,
    EDOM,         EEXIST,     EFAULT,        EFBIG,           EINTR,           EINVAL,       EIO,
    EISDIR,       EMFILE,     EMLINK,        ENAMETOOLONG,    ENFILE,          ENODEV,       ENOENT,
    ENOEXEC,      ENOLCK,     ENOMEM,        ENOSPC,          ENOSYS,          ENOTDIR,      ENOTEMPTY,
    ENOTTY,       ENXIO,      EPERM,         EPIPE,           ERANGE,          EROFS,        ESPIPE,
    ESRCH,        EXDEV,      EWOULDBLOCK,   EINPROGRESS,     EALREADY,        ENOTSOCK,     EDESTADDRREQ,
    EMSGSIZE,     EPROTOTYPE, ENOPROTOOPT,   EPROTONOSUPPORT, ESOCKTNOSUPPORT, EOPNOTSUPP,   EPFNOSUPPORT,
    EAFNOSUPPORT, EADDRINUSE, EADDRNOTAVAIL, ENETDOWN,        ENETUNREACH,     ENETRESET,    ECONNABORTED,
    ECONNRESET,   ENOBUFS,    EISCONN,       ENOTCONN,        ESHUTDOWN,       ETOOMANYREFS, ETIMEDOUT,
    ECONNREFUSED, EHOSTDOWN,  EHOSTUNREACH,  ELOOP,           EOVERFLOW};

value mlc_unix_error(int code) {
  value known = place_in(errors, MLC_COUNT(errors), code, -1);
  return mlc_to_int(known) < 0 ? mlc_some(mlc_of_int(code)) : known;
}

value mlc_unix_failed(int code) { return mlc_block(1, 1, (value[]){mlc_unix_error(code)}); }

int mlc_unix_code(value error) { return mlc_is_int(error) ? errors[c_int(error)] : c_int(mlc_field(error, 0)); }

value mlc_unix_error_message(value error) { return mlc_copy_string(strerror(mlc_unix_code(error))); }
