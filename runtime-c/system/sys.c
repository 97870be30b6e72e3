/* The primitives of Sys: files, folders, the environment and the clock. */
#define _GNU_SOURCE
#include "system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#ifndef __wasi__
#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>
#endif

value mlc_string_concat(value left, value right);

value mlc_system_error(value path) {
  value message = mlc_copy_string(strerror(errno));
  if (!mlc_is_int(path)) message = mlc_string_concat(path, mlc_string_concat(mlc_copy_string(": "), message));
  return mlc_raise_with(MLC_EXCEPTION(Sys_error), message);
}

value mlc_string_array(char *const *strings, int64_t count) {
  value array = mlc_alloc(count, 0);
  for (int64_t i = 0; i < count; i++) mlc_fields(array)[i] = mlc_copy_string(strings[i]);
  return array;
}

int mlc_flags_of_list(value list, const int *flags) {
  int all = 0;
  for (; !mlc_is_int(list); list = mlc_field(list, 1)) all |= flags[mlc_int_field(list, 0)];
  return all;
}

/* No file has a zero byte in its name, nor the empty name. */
static const char *path_of(value path) { return mlc_is_c_string(path) ? mlc_bytes(path) : ""; }
static value checked(int status, value path) { return status == 0 ? MLC_UNIT : mlc_system_error(path); }

value caml_sys_open(value path, value flags, value permissions) {
  static const int meanings[] = {0, O_WRONLY, O_APPEND | O_WRONLY, O_CREAT, O_TRUNC, O_EXCL, 0, 0, O_NONBLOCK};
  int descriptor, mode = mlc_flags_of_list(flags, meanings) | O_CLOEXEC;
  if (!(mode & O_WRONLY)) mode |= O_RDONLY;
  if (!mlc_is_c_string(path)) return errno = ENOENT, mlc_system_error(path);
  struct mlc_loan name;
  mlc_lend_all(&name, path);
  do descriptor = MLC_WAITING(open(name.bytes, mode, (int)mlc_to_int(permissions)));
  while (descriptor < 0 && errno == EINTR);
  path = mlc_end_loan(&name, 0);
  return descriptor < 0 ? mlc_system_error(path) : mlc_of_int(descriptor);
}

value caml_sys_close(value descriptor) { return close((int)mlc_to_int(descriptor)), MLC_UNIT; }

static value has_type(value path, unsigned type) {
  struct stat status;
  return stat(path_of(path), &status) == 0 ? mlc_of_int((status.st_mode & S_IFMT) == type) : mlc_system_error(path);
}

value caml_sys_file_exists(value path) { return mlc_of_int(stat(path_of(path), &(struct stat){0}) == 0); }
value caml_sys_is_directory(value path) { return has_type(path, S_IFDIR); }
value caml_sys_is_regular_file(value path) { return has_type(path, S_IFREG); }
value caml_sys_remove(value path) { return checked(unlink(path_of(path)), path); }
value caml_sys_chdir(value path) { return checked(chdir(path_of(path)), path); }
value caml_sys_mkdir(value path, value mode) { return checked(mkdir(path_of(path), (mode_t)mlc_to_int(mode)), path); }
value caml_sys_rmdir(value path) { return checked(rmdir(path_of(path)), path); }

value caml_sys_rename(value from, value to) {
  if (!mlc_is_c_string(from) || !mlc_is_c_string(to))
    return errno = ENOENT, mlc_system_error(mlc_is_c_string(from) ? to : from);
  return checked(rename(mlc_bytes(from), mlc_bytes(to)), MLC_NONE);
}

value caml_sys_getcwd(value unit) {
  char path[PATH_MAX];
  return getcwd(path, sizeof path) ? mlc_copy_string(path) : mlc_system_error(unit);
}

value caml_sys_read_directory(value path) {
  DIR *folder = opendir(path_of(path));
  if (!folder) return mlc_system_error(path);
  value names = MLC_NONE;
  int64_t count = 0;
  for (struct dirent *entry; (entry = readdir(folder));)
    if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
      names = mlc_pair(mlc_copy_string(entry->d_name), names), count++;
  closedir(folder);
  value array = mlc_alloc(count, 0);
  for (; count > 0; names = mlc_field(names, 1)) mlc_fields(array)[--count] = mlc_field(names, 0);
  return array;
}

value caml_sys_getenv(value name) {
  const char *text = getenv(path_of(name));
  return text ? mlc_copy_string(text) : mlc_raise(MLC_EXCEPTION(Not_found));
}

value mlc_sys_default_temp_dir(value unit) {
  (void)unit;
#ifdef __wasi__
  return mlc_copy_string(".");
#else
  return mlc_copy_string("/tmp");
#endif
}

value mlc_sys_argv(value unit) {
  int64_t count = 0;
  while (mlc_argv[count]) count++;
  return (void)unit, mlc_string_array(mlc_argv, count);
}

value caml_sys_executable_name(value unit) {
  char path[PATH_MAX];
  ssize_t length = readlink("/proc/self/exe", path, sizeof path);
  return (void)unit, length > 0 ? mlc_copy_bytes(path, length) : mlc_copy_string(mlc_argv[0] ? mlc_argv[0] : "");
}

value caml_sys_system_command(value command) {
#ifdef __wasi__
  errno = ENOSYS;
#else
  if (!mlc_is_c_string(command)) return errno = EINVAL, mlc_system_error(command);
  struct mlc_loan line;
  mlc_lend_all(&line, command);
  int status = MLC_WAITING(system(line.bytes));
  command = mlc_end_loan(&line, 0);
  if (status != -1) return mlc_of_int(WIFEXITED(status) ? WEXITSTATUS(status) : 255);
#endif
  return mlc_system_error(command);
}

static double seconds(clockid_t clock) {
  struct timespec now = {0};
  clock_gettime(clock, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double caml_sys_time_unboxed(value unit) {
  (void)unit;
#ifdef __wasi__
  static double start = -1;
  if (start < 0) start = seconds(CLOCK_MONOTONIC);
  return seconds(CLOCK_MONOTONIC) - start;
#else
  return seconds(CLOCK_PROCESS_CPUTIME_ID);
#endif
}

value caml_sys_time_include_children(value with_children) {
  double total = caml_sys_time_unboxed(with_children);
#ifndef __wasi__
  struct rusage used;
  if (with_children != mlc_of_int(0) && getrusage(RUSAGE_CHILDREN, &used) == 0) {
    total += (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec);
    total += (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e6;
  }
#endif
  return mlc_box_double(total);
}

value caml_sys_random_seed(value unit) {
  value seed[4] = {0};
  if (getentropy(seed, sizeof seed) != 0) seed[0] = (value)(seconds(CLOCK_REALTIME) * 1e6) << 1;
  for (size_t i = 0; i < MLC_COUNT(seed); i++) seed[i] |= 1;
  return (void)unit, mlc_block(0, MLC_COUNT(seed), seed);
}

value mlc_processor_count(value unit) {
  long count = 1;
#ifdef __linux__
  cpu_set_t allowed;
  count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : sysconf(_SC_NPROCESSORS_ONLN);
#elif !defined(__wasi__)
  count = sysconf(_SC_NPROCESSORS_ONLN);
#endif
  return (void)unit, mlc_of_int(count < 1 ? 1 : count > MLC_MOST_DOMAINS ? MLC_MOST_DOMAINS : count);
}

value caml_sys_exit(value status) { exit((int)mlc_to_int(status)); }
