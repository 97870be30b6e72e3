/* Unix: errors, descriptors, files and folders. */
#define _GNU_SOURCE
#include "unix.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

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

value mlc_unix_last_error(value unit) {
  for (size_t i = 0; i < MLC_COUNT(errors); i++)
    if (errors[i] == errno) return mlc_of_int((int64_t)i);
  return (void)unit, mlc_some(mlc_of_int(errno));
}

value mlc_unix_error_message(value error) {
  return mlc_copy_string(strerror(mlc_is_int(error) ? errors[c_int(error)] : c_int(mlc_field(error, 0))));
}

value mlc_unix_open(value path, value flags, value mode) {
  static const int meanings[] = {O_RDONLY, O_WRONLY, O_RDWR, O_NONBLOCK, O_APPEND, O_CREAT,   O_TRUNC, O_EXCL,
                                 O_NOCTTY, O_DSYNC,  O_SYNC, O_RSYNC,    0,        O_CLOEXEC, 0};
  return mlc_of_int(open(c_path(path), mlc_flags_of_list(flags, meanings), c_int(mode)));
}

value mlc_unix_read(value file, value bytes, value start, value count) {
  return mlc_of_int(read(c_int(file), mlc_bytes(bytes) + mlc_to_int(start), (size_t)mlc_to_int(count)));
}

value mlc_unix_write(value file, value bytes, value start, value count) {
  return mlc_of_int(write(c_int(file), mlc_bytes(bytes) + mlc_to_int(start), (size_t)mlc_to_int(count)));
}

value mlc_unix_lseek(value file, value offset, value from) {
  static const int origins[] = {SEEK_SET, SEEK_CUR, SEEK_END};
  return mlc_of_int(lseek(c_int(file), mlc_to_int(offset), origins[c_int(from)]));
}

value mlc_unix_access(value path, value rights) {
  return mlc_of_int(access(c_path(path), mlc_flags_of_list(rights, (int[]){R_OK, W_OK, X_OK, F_OK})));
}

value mlc_unix_link(value follow, value from, value to) {
  return mlc_of_int(linkat(AT_FDCWD, c_path(from), AT_FDCWD, c_path(to), c_int(follow) ? AT_SYMLINK_FOLLOW : 0));
}

value mlc_unix_close(value file) { return mlc_of_int(close(c_int(file))); }
value mlc_unix_fsync(value file) { return mlc_of_int(fsync(c_int(file))); }
value mlc_unix_isatty(value file) { return mlc_of_int(isatty(c_int(file)) == 1); }
value mlc_unix_truncate(value path, value size) { return mlc_of_int(truncate(c_path(path), mlc_to_int(size))); }
value mlc_unix_ftruncate(value file, value size) { return mlc_of_int(ftruncate(c_int(file), mlc_to_int(size))); }
value mlc_unix_unlink(value path) { return mlc_of_int(unlink(c_path(path))); }
value mlc_unix_rename(value from, value to) { return mlc_of_int(rename(c_path(from), c_path(to))); }
value mlc_unix_symlink(value from, value to) { return mlc_of_int(symlink(c_path(from), c_path(to))); }
value mlc_unix_mkdir(value path, value mode) { return mlc_of_int(mkdir(c_path(path), (mode_t)c_int(mode))); }
value mlc_unix_rmdir(value path) { return mlc_of_int(rmdir(c_path(path))); }
value mlc_unix_chdir(value path) { return mlc_of_int(chdir(c_path(path))); }
value mlc_unix_chmod(value path, value mode) { return mlc_of_int(POSIX_ONLY(chmod(c_path(path), c_int(mode)))); }
value mlc_unix_fchmod(value file, value mode) { return mlc_of_int(POSIX_ONLY(fchmod(c_int(file), c_int(mode)))); }
value mlc_unix_umask(value mode) { return mlc_of_int(POSIX_ONLY(umask(c_int(mode)))); }
value mlc_unix_mkfifo(value path, value mode) { return mlc_of_int(POSIX_ONLY(mkfifo(c_path(path), c_int(mode)))); }
value mlc_unix_dup(value file) { return mlc_of_int(POSIX_ONLY(dup(c_int(file)))); }
value mlc_unix_dup2(value from, value to) { return mlc_of_int(POSIX_ONLY(dup2(c_int(from), c_int(to)))); }

value mlc_unix_chown(value path, value user, value group) {
  return mlc_of_int(POSIX_ONLY(chown(c_path(path), c_int(user), c_int(group))));
}

value mlc_unix_fchown(value file, value user, value group) {
  return mlc_of_int(POSIX_ONLY(fchown(c_int(file), c_int(user), c_int(group))));
}

static value set_flag(value file, int get, int set, int flag, value wanted) {
  int flags = fcntl(c_int(file), get, 0);
  return flags < 0 ? MLC_FAILED : mlc_of_int(fcntl(c_int(file), set, c_int(wanted) ? flags | flag : flags & ~flag));
}
value mlc_unix_set_nonblock(value file, value wanted) { return set_flag(file, F_GETFL, F_SETFL, O_NONBLOCK, wanted); }
value mlc_unix_set_cloexec(value file, value wanted) { return set_flag(file, F_GETFD, F_SETFD, FD_CLOEXEC, wanted); }

value mlc_unix_pipe(value cloexec) {
  int ends[2] = {0};
  if (POSIX_ONLY(pipe2(ends, c_int(cloexec) ? O_CLOEXEC : 0)) < 0) return MLC_FAILED;
  return mlc_pair(mlc_of_int(ends[0]), mlc_of_int(ends[1]));
}

/* `files` and `events` are parallel arrays; an event is 0 to read, 1 to write and 2 for urgent data.
 * Each that has not happened becomes -1. */
value mlc_unix_poll(value files, value events, value milliseconds) {
#ifdef __wasi__
  static const short wanted[] = {POLLIN, POLLOUT, 0};
#else
  static const short wanted[] = {POLLIN, POLLOUT, POLLPRI};
#endif
  int64_t count = mlc_words(files);
  struct pollfd *polls = (struct pollfd *)mlc_fields(mlc_alloc_string(count * (int64_t)sizeof *polls));
  for (int64_t i = 0; i < count; i++)
    polls[i] = (struct pollfd){c_int(mlc_field(files, i)), wanted[mlc_int_field(events, i)], 0};
  if (poll(polls, (nfds_t)count, c_int(milliseconds)) < 0) return MLC_FAILED;
  for (int64_t i = 0; i < count; i++) {
    if (polls[i].revents & POLLNVAL) return errno = EBADF, MLC_FAILED;
    if (!(polls[i].revents & (mlc_int_field(events, i) == 2 ? polls[i].events : -1)))
      mlc_fields(events)[i] = MLC_FAILED;
  }
  return MLC_UNIT;
}

static value boxed_time(struct timespec time) {
  return mlc_box_double((double)time.tv_sec + (double)time.tv_nsec / 1e9);
}

static value stats(int outcome, const struct stat *file) {
  static const unsigned kinds[] = {S_IFREG, S_IFDIR, S_IFCHR, S_IFBLK, S_IFLNK, S_IFIFO, S_IFSOCK};
  if (outcome < 0) return MLC_FAILED;
  int kind = (int)MLC_COUNT(kinds) - 1;
  while (kind > 0 && kinds[kind] != (file->st_mode & S_IFMT)) kind--;
  return mlc_block(0, 12,
                   (value[]){mlc_of_int((int64_t)file->st_dev), mlc_of_int((int64_t)file->st_ino), mlc_of_int(kind),
                             mlc_of_int(file->st_mode & 07777), mlc_of_int((int64_t)file->st_nlink),
                             mlc_of_int(file->st_uid), mlc_of_int(file->st_gid), mlc_of_int((int64_t)file->st_rdev),
                             mlc_of_int(file->st_size), boxed_time(file->st_atim), boxed_time(file->st_mtim),
                             boxed_time(file->st_ctim)});
}

value mlc_unix_stat(value path) {
  struct stat file;
  return stats(stat(c_path(path), &file), &file);
}
value mlc_unix_lstat(value path) {
  struct stat file;
  return stats(lstat(c_path(path), &file), &file);
}
value mlc_unix_fstat(value descriptor) {
  struct stat file;
  return stats(fstat(c_int(descriptor), &file), &file);
}

value mlc_unix_utimes(value path, value accessed, value modified) {
  double seconds[] = {mlc_double(accessed), mlc_double(modified)};
  struct timespec times[2];
  for (int i = 0; i < 2; i++)
    times[i] = (struct timespec){(time_t)seconds[i], (long)((seconds[i] - (double)(time_t)seconds[i]) * 1e9)};
  return mlc_of_int(utimensat(AT_FDCWD, c_path(path), seconds[0] == 0 && seconds[1] == 0 ? NULL : times, 0));
}

value mlc_unix_readlink(value path) {
  char target[PATH_MAX];
  ssize_t length = readlink(c_path(path), target, sizeof target);
  return length < 0 ? MLC_FAILED : mlc_copy_bytes(target, length);
}

value mlc_unix_realpath(value path) {
  char resolved[PATH_MAX] = "";
  return POSIX_ONLY(realpath(c_path(path), resolved) ? 0 : -1) < 0 ? MLC_FAILED : mlc_copy_string(resolved);
}

value mlc_unix_getcwd(value unit) {
  char path[PATH_MAX];
  return (void)unit, getcwd(path, sizeof path) ? mlc_copy_string(path) : MLC_FAILED;
}

/* An open folder is its DIR, as an integer. */
static DIR *folder_of(value folder) { return (DIR *)(uintptr_t)mlc_to_int(folder); }

value mlc_unix_opendir(value path) {
  DIR *folder = opendir(c_path(path));
  return folder ? mlc_of_int(mlc_of_fields(folder)) : MLC_FAILED;
}

value mlc_unix_readdir(value folder) {
  struct dirent *entry = readdir(folder_of(folder));
  return entry ? mlc_copy_string(entry->d_name) : mlc_raise(MLC_EXCEPTION(End_of_file));
}

value mlc_unix_rewinddir(value folder) { return rewinddir(folder_of(folder)), MLC_UNIT; }
value mlc_unix_closedir(value folder) { return closedir(folder_of(folder)), MLC_UNIT; }
