/* Unix: locking and mapping parts of files. */
#define _GNU_SOURCE
#include "unix.h"

#ifndef __wasi__

#include "../heap/heap.h"
#include "../values/bigarray.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

value mlc_unix_lockf(value file, value command, value length) {
  /* In the order of Unix.lock_command. */
  static const struct {
    int request;
    short type;
  } meanings[] = {{F_SETLK, F_UNLCK}, {F_SETLKW, F_WRLCK}, {F_SETLK, F_WRLCK},
                  {F_GETLK, F_WRLCK}, {F_SETLKW, F_RDLCK}, {F_SETLK, F_RDLCK}};
  int request = meanings[c_int(command)].request;
  struct flock lock = {.l_type = meanings[c_int(command)].type, .l_whence = SEEK_CUR, .l_len = mlc_to_int(length)};
  if (MLC_WAITING(fcntl(c_int(file), request, &lock)) < 0) return failed();
  return request == F_GETLK && lock.l_type != F_UNLCK ? mlc_unix_failed(EACCES) : done(MLC_UNIT);
}

/* By a write, which cannot shorten a file that another process has just lengthened. */
value mlc_unix_lengthen(value file, value size) {
  if (pwrite(c_int(file), "", 1, mlc_to_int(size) - 1) == 1) return done(MLC_UNIT);
  return errno == ESPIPE ? counted(ftruncate(c_int(file), mlc_to_int(size))) : failed();
}

/* `shape` is the kind, the layout and the dimensions. A page is mapped even for no bytes. */
value mlc_unix_map(value file, value position, value length, value is_shared, value shape) {
  size_t skipped = c_size(position) % (size_t)sysconf(_SC_PAGESIZE), bytes = skipped + c_size(length) + !c_size(length);
  struct caml_ba_proxy *proxy = mlc_reallocate(NULL, sizeof *proxy);
  if (!proxy) return mlc_unix_failed(ENOMEM);
  int flags = c_int(is_shared) ? MAP_SHARED : MAP_PRIVATE;
  char *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, flags, c_int(file), mlc_to_int(position) - (off_t)skipped);
  if (start == MAP_FAILED) {
    value failure = failed();
    return free(proxy), failure;
  }
  *proxy = (struct caml_ba_proxy){1, start, bytes};
  value array = mlc_bigarray_over(start + skipped, CAML_BA_MAPPED_FILE, mlc_field(shape, 0), mlc_field(shape, 1),
                                  mlc_field(shape, 2));
  Caml_ba_array_val(array)->proxy = proxy;
  /* The system allows only so many mappings. */
  mlc_account(64 << 10);
  return done(array);
}

#endif
