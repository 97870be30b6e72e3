/* The convention of the primitives of Unix: each gives an `outcome` of stdlib/unix.ml, which raises the
 * exception. A failure holds its reason, so `errno` is never read after a primitive has returned. */
#ifndef MLC_UNIX_H
#define MLC_UNIX_H

#include "../system/system.h"

#include <errno.h>

/* errors.c */
value mlc_unix_error(int code);
int mlc_unix_code(value error);
value mlc_unix_failed(int code);

static inline value done(value result) { return mlc_block(0, 1, &result); }
static inline value failed(void) { return mlc_unix_failed(errno); }

/* For a call that gives a number, or a negative one when it fails. */
static inline value counted(int64_t result) { return result < 0 ? failed() : done(mlc_of_int(result)); }

/* For a call that WASI lacks, where the function's parameters then go unused. wasi.c has the primitives
 * that it lacks altogether. */
#ifdef __wasi__
#pragma clang diagnostic ignored "-Wunused-parameter"
#define POSIX_ONLY(call) (errno = ENOSYS, -1)
#else
#define POSIX_ONLY(call) (call)
#endif

static inline int c_int(value number) { return (int)mlc_to_int(number); }
static inline size_t c_size(value number) { return (size_t)mlc_to_int(number); }

/* No file has a zero byte in its name, nor the empty name. */
static inline const char *c_path(value path) { return mlc_is_c_string(path) ? mlc_bytes(path) : ""; }

/* A `Unix.key` of the system's databases: a name, or a number. */
static inline bool is_name(value key) { return mlc_tag(key) == 0; }
static inline const char *name_of(value key) { return c_path(mlc_field(key, 0)); }
static inline int number_of(value key) { return c_int(mlc_field(key, 0)); }

/* The place of `wanted` in a table, or `otherwise`. */
static inline value place_in(const int *table, size_t count, int wanted, int otherwise) {
  for (size_t i = 0; i < count; i++)
    if (table[i] == wanted) return mlc_of_int((int64_t)i);
  return mlc_of_int(otherwise);
}

/* From strings that end with a null pointer. */
static inline value strings_of(char *const *strings) {
  int64_t count = 0;
  while (strings && strings[count]) count++;
  return mlc_string_array(strings, count);
}

#ifndef __wasi__
#include <sys/socket.h>

/* sockets.c */
struct mlc_socket_address {
  union {
    struct sockaddr any;
    struct sockaddr_storage storage;
  };
  socklen_t length;
};
extern const int mlc_socket_domains[3], mlc_socket_types[4];
void mlc_to_address(value sockaddr, struct mlc_socket_address *address);
value mlc_of_address(const struct sockaddr *address, socklen_t length); /* 0 for an unknown family */
#endif

#endif
