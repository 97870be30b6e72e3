/* Unix: sending, masking and awaiting signals, and the timers that raise them. */
#define _GNU_SOURCE
#include "unix.h"

#ifndef __wasi__

#include <math.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

value mlc_unix_alarm(value seconds) { return counted(alarm((unsigned)c_int(seconds))); }
value mlc_unix_kill(value process, value signal) {
  return counted(kill(c_int(process), mlc_system_signal(c_int(signal))));
}

static const sigset_t *set_of(value list, sigset_t *set) {
  sigemptyset(set);
  for (; !mlc_is_int(list); list = mlc_field(list, 1)) sigaddset(set, mlc_system_signal(mlc_int_field(list, 0)));
  return set;
}

static value list_of(const sigset_t *set) {
  value list = MLC_NONE;
  for (int number = 1; number < NSIG; number++)
    if (sigismember(set, number) > 0) list = mlc_pair(mlc_of_int(mlc_portable_signal(number)), list);
  return list;
}

value mlc_unix_sigprocmask(value command, value signals) {
  static const int commands[] = {SIG_SETMASK, SIG_BLOCK, SIG_UNBLOCK};
  sigset_t set, before;
  return sigprocmask(commands[c_int(command)], set_of(signals, &set), &before) < 0 ? failed() : done(list_of(&before));
}

value mlc_unix_sigpending(value unit) {
  sigset_t set;
  if (sigpending(&set) < 0) return failed();
  for (int number = 1; number < NSIG; number++)
    if (mlc_is_noted(number)) sigaddset(&set, number);
  return (void)unit, done(list_of(&set));
}

value mlc_unix_sigsuspend(value signals) {
  sigset_t set;
  set_of(signals, &set);
  return MLC_WAITING(sigsuspend(&set)) < 0 && errno != EINTR ? failed() : done(MLC_UNIT);
}

/* For Thread, so it raises Sys_error. */
value mlc_unix_wait_signal(value signals) {
  sigset_t set;
  int number;
  set_of(signals, &set);
  int error = MLC_WAITING(sigwait(&set, &number));
  return error ? (errno = error, mlc_system_error(MLC_NONE)) : mlc_of_int(mlc_portable_signal(number));
}

/* Rounds up, so that a short time does not become the zero that stops a timer. */
static struct timeval time_of(double seconds) {
  if (!(fabs(seconds) < 9e18)) return (struct timeval){-1, 0};
  long microseconds = (long)ceil(1e6 * (seconds - trunc(seconds)));
  return (struct timeval){(time_t)seconds + microseconds / 1000000, microseconds % 1000000};
}

/* Sets the timer if there is a `setting`, and gives the one before. */
value mlc_unix_timer(value timer, value setting) {
  static const int timers[] = {ITIMER_REAL, ITIMER_VIRTUAL, ITIMER_PROF};
  struct itimerval before;
  if (mlc_is_int(setting)) {
    if (getitimer(timers[c_int(timer)], &before) < 0) return failed();
  } else {
    const double *times = mlc_doubles(mlc_field(setting, 0));
    struct itimerval after = {.it_interval = time_of(times[0]), .it_value = time_of(times[1])};
    if (setitimer(timers[c_int(timer)], &after, &before) < 0) return failed();
  }
  value status = mlc_alloc(2, MLC_TAG_DOUBLE_ARRAY);
  mlc_doubles(status)[0] = (double)before.it_interval.tv_sec + (double)before.it_interval.tv_usec / 1e6;
  mlc_doubles(status)[1] = (double)before.it_value.tv_sec + (double)before.it_value.tv_usec / 1e6;
  return done(status);
}

#endif
