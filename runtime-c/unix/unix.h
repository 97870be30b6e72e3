/* The convention of the primitives of Unix: a failure gives the integer -1 and leaves errno set,
 * and stdlib/unix.ml raises the exception. */
#ifndef MLC_UNIX_H
#define MLC_UNIX_H

#include "../system/system.h"

#include <errno.h>

#define MLC_FAILED mlc_of_int(-1)

/* For a call that WASI lacks, where the function's parameters then go unused. */
#ifdef __wasi__
#pragma clang diagnostic ignored "-Wunused-parameter"
#define POSIX_ONLY(call) (errno = ENOSYS, -1)
#else
#define POSIX_ONLY(call) (call)
#endif

static inline int c_int(value number) { return (int)mlc_to_int(number); }

/* No file has a zero byte in its name, nor the empty name. */
static inline const char *c_path(value path) { return mlc_is_c_string(path) ? mlc_bytes(path) : ""; }

#endif
