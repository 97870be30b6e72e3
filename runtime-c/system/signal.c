/* Signals. A handler only notes its signal; Sys.poll_actions collects the notes, at the next poll. */
#define _GNU_SOURCE
#include "system.h"

#ifdef __wasi__

int mlc_system_signal(int64_t number) { return (int)number; }
int64_t mlc_portable_signal(int number) { return number; }
value mlc_sys_next_signal(value unit) { return unit; }
value mlc_sys_end_signal(value number) { return (void)number, MLC_UNIT; }

value mlc_sys_set_disposition(value number, value disposition) {
  return (void)number, (void)disposition, mlc_invalid_argument("Sys.signal: unavailable signal");
}

#else

#include <signal.h>

/* Sys numbers these from -1 down. */
static const int known[] = {SIGABRT, SIGALRM, SIGFPE,  SIGHUP,  SIGILL,  SIGINT,  SIGKILL, SIGPIPE, SIGQUIT, SIGSEGV,
                            SIGTERM, SIGUSR1, SIGUSR2, SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU, SIGVTALRM,
                            SIGPROF, SIGBUS,  SIGPOLL, SIGSYS,  SIGTRAP, SIGURG,  SIGXCPU, SIGXFSZ};

static volatile sig_atomic_t noted[NSIG];

int mlc_system_signal(int64_t number) {
  return number < 0 && -number <= (int64_t)MLC_COUNT(known) ? known[-number - 1] : (int)number;
}

int64_t mlc_portable_signal(int number) {
  for (size_t i = 0; i < MLC_COUNT(known); i++)
    if (known[i] == number) return -(int64_t)i - 1;
  return number;
}

static void note(int number) {
  __atomic_store_n(noted + number, 1, __ATOMIC_SEQ_CST);
  mlc_interrupt_all();
}

bool mlc_is_noted(int number) { return __atomic_load_n(noted + number, __ATOMIC_SEQ_CST); }

bool mlc_has_noted_signal(void) {
  for (int number = 1; number < NSIG; number++)
    if (mlc_is_noted(number)) return true;
  return false;
}

/* Several threads may find the same note. */
static bool take_note(int number) { return MLC_LOCKED(mlc_is_noted(number) && (MLC_STORE(noted[number], 0), true)); }

static void mask(int how, int number) {
  sigset_t set;
  sigemptyset(&set), sigaddset(&set, number), sigprocmask(how, &set, NULL);
}

/* One that has been blocked since it was noted waits until it is unblocked. It is itself blocked while it is handled.
 */
value mlc_sys_next_signal(value unit) {
  sigset_t blocked;
  for (int number = 1; number < NSIG; number++)
    if (mlc_is_noted(number) && sigprocmask(SIG_BLOCK, NULL, &blocked) == 0 && !sigismember(&blocked, number) &&
        take_note(number))
      return mask(SIG_BLOCK, number), mlc_of_int(mlc_portable_signal(number));
  return unit;
}

value mlc_sys_end_signal(value portable) {
  return mask(SIG_UNBLOCK, mlc_system_signal(mlc_to_int(portable))), MLC_UNIT;
}

/* A disposition is 0 for the default, 1 to ignore, and 2 to note. Gives the one before. */
value mlc_sys_set_disposition(value portable, value disposition) {
  int number = mlc_system_signal(mlc_to_int(portable));
  if (number <= 0 || number >= NSIG) return mlc_invalid_argument("Sys.signal: unavailable signal");
  void (*const handlers[])(int) = {SIG_DFL, SIG_IGN, note};
  struct sigaction action = {.sa_handler = handlers[mlc_to_int(disposition)], .sa_flags = SA_ONSTACK}, before;
  if (sigaction(number, &action, &before) != 0) return mlc_system_error(MLC_NONE);
  return mlc_of_int(before.sa_handler == note ? 2 : before.sa_handler == SIG_IGN);
}

#endif

value mlc_sys_portable_signal(value number) {
  return mlc_of_int(mlc_portable_signal(mlc_system_signal(mlc_to_int(number))));
}
