/* Unix: the environment, the clock and child processes. */
#define _GNU_SOURCE
#include "unix.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>
#ifndef __wasi__
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#endif

extern char **environ;

value mlc_unix_environment(value unit) { return (void)unit, strings_of(environ); }

value mlc_unix_putenv(value name, value text) {
  if (!mlc_is_c_string(name) || !mlc_is_c_string(text)) return mlc_unix_failed(EINVAL);
  /* `putenv` keeps the string, and takes names that `setenv` refuses. */
  char *binding;
  return asprintf(&binding, "%s=%s", mlc_bytes(name), mlc_bytes(text)) < 0 ? mlc_unix_failed(ENOMEM)
                                                                           : counted(putenv(binding));
}

value mlc_unix_gethostname(value unit) {
  struct utsname names;
  return (void)unit, uname(&names) < 0 ? failed() : done(mlc_copy_string(names.nodename));
}

/* The clock */

double mlc_unix_gettimeofday(value unit) {
  struct timespec now = {0};
  clock_gettime(CLOCK_REALTIME, &now);
  return (void)unit, (double)now.tv_sec + (double)(now.tv_nsec / 1000) / 1e6;
}

static value calendar(const struct tm *date) {
  value fields[] = {date->tm_sec,  date->tm_min,  date->tm_hour, date->tm_mday,     date->tm_mon,
                    date->tm_year, date->tm_wday, date->tm_yday, date->tm_isdst > 0};
  for (size_t i = 0; i < MLC_COUNT(fields); i++) fields[i] = mlc_of_int(fields[i]);
  return mlc_block(0, MLC_COUNT(fields), fields);
}

value mlc_unix_calendar(value is_local, value time) {
  if (!(fabs(mlc_double(time)) < 1e18)) return mlc_unix_failed(EINVAL);
  time_t seconds = (time_t)mlc_double(time);
  struct tm fields;
#ifndef __wasi__
  if (c_int(is_local)) tzset();
#endif
  const struct tm *date = c_int(is_local) ? localtime_r(&seconds, &fields) : gmtime_r(&seconds, &fields);
  return date ? done(calendar(date)) : mlc_unix_failed(EINVAL);
}

value mlc_unix_mktime(value given) {
  const value *fields = mlc_fields(given);
  struct tm date = {.tm_sec = c_int(fields[0]),
                    .tm_min = c_int(fields[1]),
                    .tm_hour = c_int(fields[2]),
                    .tm_mday = c_int(fields[3]),
                    .tm_mon = c_int(fields[4]),
                    .tm_year = c_int(fields[5]),
                    .tm_isdst = -1};
  time_t seconds = mktime(&date);
  return seconds == -1 ? mlc_unix_failed(ERANGE) : done(mlc_pair(mlc_box_double((double)seconds), calendar(&date)));
}

/* Gives the time that is left, which is not zero only if a signal came. */
value mlc_unix_sleep(value duration) {
  double seconds = mlc_double(duration);
  if (seconds <= 0) return done(mlc_box_double(0));
  if (!(seconds < 9e18)) return mlc_unix_failed(EINVAL);
  struct timespec left = {(time_t)seconds, (long)((seconds - trunc(seconds)) * 1e9)};
  if (MLC_WAITING(nanosleep(&left, &left)) == 0) return done(mlc_box_double(0));
  return errno == EINTR ? done(mlc_box_double((double)left.tv_sec + (double)left.tv_nsec / 1e9)) : failed();
}

/* Processes */

value mlc_unix_exit(value status) { _exit(c_int(status)); }
value mlc_unix_setsid(value unit) { return (void)unit, counted(POSIX_ONLY(setsid())); }

value mlc_unix_fork(value unit) {
  if (!mlc_may_fork()) return mlc_fail("Unix.fork may not be called after any domain has been spawned");
  int64_t child = POSIX_ONLY(fork());
  if (child == 0) mlc_forget_other_threads();
  return (void)unit, counted(child);
}

/* The process, its parent, the real and effective user, and the real and effective group. */
value mlc_unix_identity(value which) {
  return counted(
      POSIX_ONLY(((int64_t[]){getpid(), getppid(), getuid(), geteuid(), getgid(), getegid()})[c_int(which)]));
}

#ifndef __wasi__

/* An `environment` is an optional array. */
static char **vector(value strings) {
  char **words = (char **)mlc_fields(mlc_alloc_string((mlc_words(strings) + 1) * (int64_t)sizeof *words));
  for (int64_t i = 0; i < mlc_words(strings); i++) words[i] = mlc_bytes(mlc_field(strings, i));
  words[mlc_words(strings)] = NULL;
  return words;
}
static char **variables(value environment) {
  return mlc_is_int(environment) ? environ : vector(mlc_field(environment, 0));
}

/* Each of `files` is either at its own place or no standard descriptor. The child gets it only at its place. */
value mlc_unix_spawn(value program, value arguments, value environment, value files) {
  posix_spawn_file_actions_t actions;
  int error = posix_spawn_file_actions_init(&actions);
  if (error) return mlc_unix_failed(error);
  for (int place = 0; place < 3 && !error; place++) {
    value file = mlc_field(files, place);
    if (c_int(file) == place) continue;
    bool is_needed = (place < 1 && mlc_field(files, 1) == file) || (place < 2 && mlc_field(files, 2) == file);
    error = posix_spawn_file_actions_adddup2(&actions, c_int(file), place);
    if (!error && !is_needed) error = posix_spawn_file_actions_addclose(&actions, c_int(file));
  }
  pid_t child = 0;
  if (!error) error = posix_spawnp(&child, c_path(program), &actions, NULL, vector(arguments), variables(environment));
  posix_spawn_file_actions_destroy(&actions);
  return error ? mlc_unix_failed(error) : counted(child);
}

value mlc_unix_waitpid(value flags, value process) {
  int status = 0, options = mlc_flags_of_list(flags, (int[]){WNOHANG, WUNTRACED});
  pid_t child = MLC_WAITING(waitpid(c_int(process), &status, options));
  if (child < 0) return failed();
  int tag = WIFEXITED(status) ? 0 : WIFSTOPPED(status) ? 2 : 1;
  value number =
      mlc_of_int(tag == 0 ? WEXITSTATUS(status) : mlc_portable_signal(tag == 2 ? WSTOPSIG(status) : WTERMSIG(status)));
  return done(mlc_pair(mlc_of_int(child), mlc_block(tag, 1, &number)));
}

value mlc_unix_times(value unit) {
  value times = mlc_alloc(4, MLC_TAG_DOUBLE_ARRAY);
  for (int i = 0; i < 4; i++) {
    struct rusage usage = {0};
    getrusage(i < 2 ? RUSAGE_SELF : RUSAGE_CHILDREN, &usage);
    struct timeval time = i % 2 ? usage.ru_stime : usage.ru_utime;
    mlc_doubles(times)[i] = (double)time.tv_sec + (double)time.tv_usec / 1e6;
  }
  return (void)unit, done(times);
}

value mlc_unix_exec(value searches, value program, value arguments, value environment) {
  return counted((c_int(searches) ? execvpe : execve)(c_path(program), vector(arguments), variables(environment)));
}

value mlc_unix_nice(value change) {
  errno = 0;
  int niceness = nice(c_int(change));
  return niceness == -1 && errno ? failed() : done(mlc_of_int(niceness));
}

#endif
