/* Unix: the environment, the clock and child processes. */
#define _GNU_SOURCE
#include "unix.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>
#ifndef __wasi__
#include <signal.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#endif

extern char **environ;

value mlc_unix_environment(value unit) {
  int64_t count = 0;
  while (environ && environ[count]) count++;
  return (void)unit, mlc_string_array(environ, count);
}

value mlc_unix_putenv(value name, value text) {
  return mlc_is_c_string(text) ? mlc_of_int(setenv(c_path(name), mlc_bytes(text), 1)) : (errno = EINVAL, MLC_FAILED);
}

value mlc_unix_gethostname(value unit) {
  struct utsname names;
  return (void)unit, uname(&names) < 0 ? MLC_FAILED : mlc_copy_string(names.nodename);
}

/* The clock */

double mlc_unix_gettimeofday(value unit) {
  struct timespec now = {0};
  clock_gettime(CLOCK_REALTIME, &now);
  return (void)unit, (double)now.tv_sec + (double)(now.tv_nsec / 1000) / 1e6;
}

static value calendar(const struct tm *date) {
  if (!date) return errno = EINVAL, MLC_FAILED;
  value fields[] = {date->tm_sec,  date->tm_min,  date->tm_hour, date->tm_mday,     date->tm_mon,
                    date->tm_year, date->tm_wday, date->tm_yday, date->tm_isdst > 0};
  for (size_t i = 0; i < MLC_COUNT(fields); i++) fields[i] = mlc_of_int(fields[i]);
  return mlc_block(0, MLC_COUNT(fields), fields);
}

value mlc_unix_calendar(value is_local, value time) {
  if (!(fabs(mlc_double(time)) < 1e18)) return calendar(NULL);
  time_t seconds = (time_t)floor(mlc_double(time));
  return calendar(c_int(is_local) ? localtime(&seconds) : gmtime(&seconds));
}

value mlc_unix_mktime(value given) {
  const value *fields = mlc_fields(given);
  struct tm date = {.tm_sec = c_int(fields[0]),
                    .tm_min = c_int(fields[1]),
                    .tm_hour = c_int(fields[2]),
                    .tm_mday = c_int(fields[3]),
                    .tm_mon = c_int(fields[4]),
                    .tm_year = c_int(fields[5]),
                    .tm_wday = -1,
                    .tm_isdst = -1};
  time_t seconds = mktime(&date);
  return date.tm_wday < 0 ? (errno = ERANGE, MLC_FAILED) : mlc_pair(mlc_box_double((double)seconds), calendar(&date));
}

value mlc_unix_sleep(value duration) {
  double seconds = fmin(fmax(mlc_double(duration), 0), 1e9);
  return mlc_of_int(nanosleep(&(struct timespec){(time_t)seconds, (long)((seconds - floor(seconds)) * 1e9)}, NULL));
}

/* Processes */

value mlc_unix_exit(value status) { _exit(c_int(status)); }
value mlc_unix_fork(value unit) { return (void)unit, mlc_of_int(POSIX_ONLY(fork())); }
value mlc_unix_alarm(value seconds) { return mlc_of_int(POSIX_ONLY(alarm(c_int(seconds)))); }
value mlc_unix_pause(value unit) { return (void)unit, mlc_of_int(POSIX_ONLY(pause())); }
value mlc_unix_kill(value process, value signal) {
  return mlc_of_int(POSIX_ONLY(kill(c_int(process), mlc_system_signal(c_int(signal)))));
}

/* The process, its parent, the real and effective user, and the real and effective group. */
value mlc_unix_identity(value which) {
  return mlc_of_int(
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

static int spawn(value program, value arguments, value environment, value files) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; i++)
    if (c_int(mlc_field(files, i)) != i) posix_spawn_file_actions_adddup2(&actions, c_int(mlc_field(files, i)), i);
  pid_t child;
  int error = posix_spawnp(&child, c_path(program), &actions, NULL, vector(arguments), variables(environment));
  posix_spawn_file_actions_destroy(&actions);
  return error ? (errno = error, -1) : child;
}

static value wait_for(value flags, value process) {
  int status = 0;
  pid_t child = waitpid(c_int(process), &status, mlc_flags_of_list(flags, (int[]){WNOHANG, WUNTRACED}));
  if (child < 0) return MLC_FAILED;
  int tag = WIFEXITED(status) ? 0 : WIFSTOPPED(status) ? 2 : 1;
  value number =
      mlc_of_int(tag == 0 ? WEXITSTATUS(status) : mlc_portable_signal(tag == 2 ? WSTOPSIG(status) : WTERMSIG(status)));
  return mlc_pair(mlc_of_int(child), mlc_block(tag, 1, &number));
}

static value times_used(void) {
  value times = mlc_alloc(4, MLC_TAG_DOUBLE_ARRAY);
  for (int i = 0; i < 4; i++) {
    struct rusage usage = {0};
    getrusage(i < 2 ? RUSAGE_SELF : RUSAGE_CHILDREN, &usage);
    struct timeval time = i % 2 ? usage.ru_stime : usage.ru_utime;
    mlc_doubles(times)[i] = (double)time.tv_sec + (double)time.tv_usec / 1e6;
  }
  return times;
}

#endif

value mlc_unix_exec(value searches, value program, value arguments, value environment) {
  return mlc_of_int(
      POSIX_ONLY((c_int(searches) ? execvpe : execve)(c_path(program), vector(arguments), variables(environment))));
}

value mlc_unix_spawn(value program, value arguments, value environment, value files) {
  return mlc_of_int(POSIX_ONLY(spawn(program, arguments, environment, files)));
}

/* -1 is also the tagged -1. */
value mlc_unix_waitpid(value flags, value process) { return POSIX_ONLY(wait_for(flags, process)); }
value mlc_unix_times(value unit) { return (void)unit, POSIX_ONLY(times_used()); }
