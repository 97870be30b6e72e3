/* Unix: descriptors, files and folders. */
#define _GNU_SOURCE
#include "unix.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

value mlc_unix_open(value path, value flags, value mode) {
  static const int meanings[] = {O_RDONLY, O_WRONLY, O_RDWR, O_NONBLOCK, O_APPEND, O_CREAT,   O_TRUNC, O_EXCL,
                                 O_NOCTTY, O_DSYNC,  O_SYNC, O_RSYNC,    0,        O_CLOEXEC, 0};
  if (!mlc_is_c_string(path)) return mlc_unix_failed(ENOENT);
  struct mlc_loan name;
  int all = mlc_flags_of_list(flags, meanings);
  mlc_lend_all(&name, path);
  int file = MLC_WAITING(open(name.bytes, all, c_int(mode)));
  return mlc_end_loan(&name, 0), counted(file);
}

value mlc_unix_read(value file, value bytes, value start, value count) {
  struct mlc_loan loan;
  mlc_lend(&loan, bytes, mlc_to_int(start), 0);
  ssize_t got = MLC_WAITING(read(c_int(file), loan.bytes, c_size(count)));
  return mlc_end_loan(&loan, got), counted(got);
}

value mlc_unix_write(value file, value bytes, value start, value count) {
  struct mlc_loan loan;
  mlc_lend(&loan, bytes, mlc_to_int(start), mlc_to_int(count));
  ssize_t written = MLC_WAITING(write(c_int(file), loan.bytes, c_size(count)));
  return mlc_end_loan(&loan, 0), counted(written);
}

value mlc_unix_lseek(value file, value offset, value from) {
  static const int origins[] = {SEEK_SET, SEEK_CUR, SEEK_END};
  off_t position = lseek(c_int(file), mlc_boxed_int(offset), origins[c_int(from)]);
  return position == -1 ? failed() : done(mlc_box_int(&mlc_int64_ops, position));
}

value mlc_unix_access(value path, value rights) {
  return counted(access(c_path(path), mlc_flags_of_list(rights, (int[]){R_OK, W_OK, X_OK, F_OK})));
}

value mlc_unix_link(value follow, value from, value to) {
  return counted(linkat(AT_FDCWD, c_path(from), AT_FDCWD, c_path(to), c_int(follow) ? AT_SYMLINK_FOLLOW : 0));
}

value mlc_unix_close(value file) { return counted(close(c_int(file))); }
value mlc_unix_fsync(value file) { return counted(MLC_WAITING(fsync(c_int(file)))); }
value mlc_unix_isatty(value file) { return mlc_of_int(isatty(c_int(file)) == 1); }
value mlc_unix_truncate(value path, value size) { return counted(truncate(c_path(path), mlc_boxed_int(size))); }
value mlc_unix_ftruncate(value file, value size) { return counted(ftruncate(c_int(file), mlc_boxed_int(size))); }
value mlc_unix_unlink(value path) { return counted(unlink(c_path(path))); }
value mlc_unix_rename(value from, value to) { return counted(rename(c_path(from), c_path(to))); }
value mlc_unix_symlink(value from, value to) { return counted(symlink(c_path(from), c_path(to))); }
value mlc_unix_mkdir(value path, value mode) { return counted(mkdir(c_path(path), (mode_t)c_int(mode))); }
value mlc_unix_rmdir(value path) { return counted(rmdir(c_path(path))); }
value mlc_unix_chdir(value path) { return counted(chdir(c_path(path))); }
value mlc_unix_chmod(value path, value mode) { return counted(POSIX_ONLY(chmod(c_path(path), c_int(mode)))); }
value mlc_unix_fchmod(value file, value mode) { return counted(POSIX_ONLY(fchmod(c_int(file), c_int(mode)))); }
value mlc_unix_umask(value mode) { return counted(POSIX_ONLY(umask(c_int(mode)))); }
value mlc_unix_mkfifo(value path, value mode) { return counted(POSIX_ONLY(mkfifo(c_path(path), c_int(mode)))); }
value mlc_unix_chroot(value path) { return counted(POSIX_ONLY(chroot(c_path(path)))); }

value mlc_unix_dup(value file, value cloexec) {
  return counted(POSIX_ONLY(fcntl(c_int(file), c_int(cloexec) ? F_DUPFD_CLOEXEC : F_DUPFD, 0)));
}

value mlc_unix_dup2(value from, value to, value cloexec) {
  return counted(POSIX_ONLY(dup3(c_int(from), c_int(to), c_int(cloexec) ? O_CLOEXEC : 0)));
}

value mlc_unix_chown(value path, value user, value group) {
  return counted(POSIX_ONLY(chown(c_path(path), c_int(user), c_int(group))));
}

value mlc_unix_fchown(value file, value user, value group) {
  return counted(POSIX_ONLY(fchown(c_int(file), c_int(user), c_int(group))));
}

static value set_flag(value file, int get, int set, int flag, value wanted) {
  int flags = fcntl(c_int(file), get, 0);
  return flags < 0 ? failed() : counted(fcntl(c_int(file), set, c_int(wanted) ? flags | flag : flags & ~flag));
}
value mlc_unix_set_nonblock(value file, value wanted) { return set_flag(file, F_GETFL, F_SETFL, O_NONBLOCK, wanted); }
value mlc_unix_set_cloexec(value file, value wanted) { return set_flag(file, F_GETFD, F_SETFD, FD_CLOEXEC, wanted); }

value mlc_unix_pipe(value cloexec) {
  int ends[2] = {0};
  if (POSIX_ONLY(pipe2(ends, c_int(cloexec) ? O_CLOEXEC : 0)) < 0) return failed();
  return done(mlc_pair(mlc_of_int(ends[0]), mlc_of_int(ends[1])));
}

/* A channel reads and writes in pieces of its own choosing, so its file must be a stream of bytes. */
value mlc_unix_check_stream(value file) {
  struct stat status;
  if (fstat(c_int(file), &status) < 0) return failed();
#ifndef __wasi__
  int type = S_ISREG(status.st_mode) || S_ISCHR(status.st_mode) || S_ISFIFO(status.st_mode) ? SOCK_STREAM : 0;
  if (S_ISSOCK(status.st_mode) && getsockopt(c_int(file), SOL_SOCKET, SO_TYPE, &type, &(socklen_t){sizeof type}) < 0)
    return failed();
  if (type != SOCK_STREAM) return mlc_unix_failed(EINVAL);
#endif
  return done(MLC_UNIT);
}

/* `lists` is the three lists of descriptors. Those that are ready come back, each list reversed. */
value mlc_unix_select(value lists, value timeout) {
  fd_set sets[3];
  int bound = 0;
  for (int i = 0; i < 3; i++) {
    FD_ZERO(sets + i);
    for (value list = mlc_field(lists, i); !mlc_is_int(list); list = mlc_field(list, 1)) {
      int file = c_int(mlc_field(list, 0));
      if (file < 0 || file >= FD_SETSIZE) return mlc_unix_failed(EINVAL);
      FD_SET(file, sets + i);
      if (file >= bound) bound = file + 1;
    }
  }
  double seconds = mlc_double(timeout);
  struct timeval wait = {0};
  if (seconds >= 0)
    wait.tv_sec = (time_t)fmin(seconds, INT_MAX), wait.tv_usec = (int)(1e6 * modf(seconds, &(double){0}));
  if (MLC_WAITING_WITH(lists, select(bound, sets, sets + 1, sets + 2, seconds < 0 ? NULL : &wait)) < 0) return failed();
  value ready[3] = {MLC_NONE, MLC_NONE, MLC_NONE};
  for (int i = 0; i < 3; i++)
    for (value list = mlc_field(lists, i); !mlc_is_int(list); list = mlc_field(list, 1))
      if (FD_ISSET(c_int(mlc_field(list, 0)), sets + i)) ready[i] = mlc_pair(mlc_field(list, 0), ready[i]);
  return done(mlc_block(0, 3, ready));
}

/* Rounding must not carry a time into the next second. */
static value boxed_time(struct timespec time) {
  double whole = (double)time.tv_sec, exact = whole + (double)time.tv_nsec / 1e9;
  return mlc_box_double(exact == whole + 1 ? nextafter(exact, whole) : exact);
}

/* As a `Unix.LargeFile.stats`. */
static value stats(int outcome, const struct stat *file) {
  static const unsigned kinds[] = {S_IFREG, S_IFDIR, S_IFCHR, S_IFBLK, S_IFLNK, S_IFIFO, S_IFSOCK};
  if (outcome < 0) return failed();
  int kind = (int)MLC_COUNT(kinds) - 1;
  while (kind > 0 && kinds[kind] != (file->st_mode & S_IFMT)) kind--;
  value fields[] = {mlc_of_int((int64_t)file->st_dev), mlc_of_int((int64_t)file->st_ino), mlc_of_int(kind),
                    mlc_of_int(file->st_mode & 07777), mlc_of_int((int64_t)file->st_nlink), mlc_of_int(file->st_uid),
                    mlc_of_int(file->st_gid), mlc_of_int((int64_t)file->st_rdev),
                    mlc_box_int(&mlc_int64_ops, file->st_size), boxed_time(file->st_atim), boxed_time(file->st_mtim),
                    boxed_time(file->st_ctim)};
  return done(mlc_block(0, MLC_COUNT(fields), fields));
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
  for (int i = 0; i < 2; i++) {
    if (!(fabs(seconds[i]) < 1e18)) return mlc_unix_failed(EINVAL);
    times[i] = (struct timespec){(time_t)seconds[i], 1000 * (long)((seconds[i] - trunc(seconds[i])) * 1e6)};
  }
  return counted(utimensat(AT_FDCWD, c_path(path), seconds[0] == 0 && seconds[1] == 0 ? NULL : times, 0));
}

value mlc_unix_readlink(value path) {
  char target[PATH_MAX];
  ssize_t length = readlink(c_path(path), target, sizeof target);
  return length < 0 ? failed() : done(mlc_copy_bytes(target, length));
}

value mlc_unix_realpath(value path) {
  char resolved[PATH_MAX] = "";
  return POSIX_ONLY(realpath(c_path(path), resolved) ? 0 : -1) < 0 ? failed() : done(mlc_copy_string(resolved));
}

value mlc_unix_getcwd(value unit) {
  char path[PATH_MAX];
  return (void)unit, getcwd(path, sizeof path) ? done(mlc_copy_string(path)) : failed();
}

/* A handle is an abstract block that holds a DIR, or NULL once it is closed. That is OCaml's layout, and stubs make
 * them too. The shared lock keeps one domain from closing what another is reading. */
static DIR **folder_of(value handle) { return (DIR **)mlc_fields(handle); }

value mlc_unix_opendir(value path) {
  DIR *folder = opendir(c_path(path));
  if (!folder) return failed();
  value handle = mlc_alloc(1, MLC_TAG_ABSTRACT);
  *folder_of(handle) = folder;
  return done(handle);
}

static value next_name(DIR **folder) {
  struct dirent *entry = readdir(*folder);
  return entry ? done(mlc_copy_string(entry->d_name)) : mlc_raise(MLC_EXCEPTION(End_of_file));
}

static value start_again(DIR **folder) { return rewinddir(*folder), counted(0); }
static value close_folder(DIR **folder) { return closedir(*folder), *folder = NULL, counted(0); }

static value if_open(value (*use)(DIR **), value handle) {
  return MLC_LOCKED(*folder_of(handle) ? use(folder_of(handle)) : mlc_unix_failed(EBADF));
}

value mlc_unix_readdir(value handle) { return if_open(next_name, handle); }
value mlc_unix_rewinddir(value handle) { return if_open(start_again, handle); }
value mlc_unix_closedir(value handle) { return if_open(close_folder, handle); }
