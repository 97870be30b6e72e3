/* Unix: locking and mapping parts of files. */
#define _GNU_SOURCE
#include "unix.h"

#ifndef __wasi__

#include "../heap/heap.h"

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
  if (fcntl(c_int(file), request, &lock) < 0) return failed();
  return request == F_GETLK && lock.l_type != F_UNLCK ? mlc_unix_failed(EACCES) : done(MLC_UNIT);
}

/* By a write, which cannot shorten a file that another process has just lengthened. */
value mlc_unix_lengthen(value file, value size) {
  if (pwrite(c_int(file), "", 1, mlc_to_int(size) - 1) == 1) return done(MLC_UNIT);
  return errno == ESPIPE ? counted(ftruncate(c_int(file), mlc_to_int(size))) : failed();
}

/* Gives `bytes`, and where the range starts in them. The file lies between pages of our own, which hold
 * the header and the last word that a string needs. */
value mlc_unix_map(value file, value position, value length, value is_shared) {
  size_t page = (size_t)sysconf(_SC_PAGESIZE), skipped = c_size(position) % page, used = skipped + c_size(length);
  size_t bytes = MLC_MAPPING_LEAD + (used + page - 1) / page * page + page;
  char *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) return failed();
  int flags = MAP_FIXED | (c_int(is_shared) ? MAP_SHARED : MAP_PRIVATE);
  off_t offset = mlc_to_int(position) - (off_t)skipped;
  if (c_size(length) &&
      mmap(start + MLC_MAPPING_LEAD, used, PROT_READ | PROT_WRITE, flags, c_int(file), offset) == MAP_FAILED) {
    value failure = failed();
    return munmap(start, bytes), failure;
  }
  return done(mlc_pair(mlc_adopt_mapping(start, bytes), mlc_of_int((int64_t)skipped)));
}

#endif
