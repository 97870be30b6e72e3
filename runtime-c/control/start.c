/* Starts the program, and each thread, on a deep stack of its own, and deals with that stack's overflow. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "../heap/heap.h"
#include "stack.h"

char **mlc_argv;
static bool overflowed;

/* The program's first act. After an overflow it is started again, only to report the exception. */
value mlc_raise_pending(value unit) { return overflowed ? mlc_raise(MLC_EXCEPTION(Stack_overflow)) : unit; }

#ifdef MLC_SWITCHES_STACKS

#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

#define GUARD_BYTES ((size_t)1 << 20)
/* Below the limit that compiled code tests, for C and for functions that do not test. */
#define RESERVE_BYTES ((size_t)1 << 20)

#define SIGNAL_STACK_BYTES ((size_t)64 << 10)

size_t mlc_stack_bytes;
static MLC_PER_THREAD char *stack;
static MLC_PER_THREAD size_t stack_bytes;
#ifdef MLC_THREADS
static MLC_PER_THREAD bool is_main = true;
#else
static const bool is_main = true;
#endif

/* Only code that no handler of Stack_overflow can surround gets as far as the guard. */
static void on_fault(int number, siginfo_t *info, void *context) {
  (void)context;
  if ((uintptr_t)info->si_addr - (uintptr_t)stack >= GUARD_BYTES) {
    signal(number, SIG_DFL);
    return;
  }
  if (!is_main || mlc_heap.collecting || overflowed) mlc_die("Stack_overflow");
  overflowed = true;
  /* The allocation pointer was lost with the registers, but was no further on than this. */
  mlc_state.young = mlc_state.nursery + mlc_own()->nursery_bytes + MLC_NURSERY_SLACK + MLC_MOST_WORDS * 8;
  mlc_state.roots = MLC_LINK;
  if (mlc_c_roots) mlc_c_roots->forget_locals();
  mlc_collect();
  mlc_run_on(mlc_program, stack + stack_bytes);
  mlc_die("Stack_overflow");
}

#define LEAST_BYTES (8 * GUARD_BYTES)

/* A request that is absurd must not cost the program its stack. */
static bool could_help(size_t wanted, size_t unused) {
  if (wanted <= unused) return true;
  void *rest = mmap(NULL, wanted - unused, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return rest != MAP_FAILED && munmap(rest, wanted - unused) == 0;
}

MLC_COLD bool mlc_shrink_stack(size_t wanted) {
  size_t unused = (uintptr_t)__builtin_frame_address(0) - (uintptr_t)stack;
  if (!is_main || unused > stack_bytes || unused < LEAST_BYTES || !could_help(wanted, unused)) return false;
  size_t given = unused / 2 & ~(MLC_CHUNK_BYTES - 1);
  if (mprotect(stack + given, GUARD_BYTES, PROT_NONE) != 0) return false;
  mlc_unmap(stack, given);
  stack += given, stack_bytes -= given;
  return true;
}

void mlc_set_stack_limit(void) {
  *(mlc_fibers ? mlc_fibers->main_stack_limit() : &mlc_state.stack_limit) =
      (uintptr_t)stack + GUARD_BYTES + RESERVE_BYTES;
}

__attribute__((weak)) void *mlc_map_first_stack(size_t bytes) { return mlc_map(bytes); }

void mlc_deepen_stack(char *lowest, char *highest, size_t bytes) {
  if (!is_main || stack < lowest || stack > highest || bytes <= stack_bytes) return;
  char *start = stack + stack_bytes - bytes;
  if (mprotect(start + GUARD_BYTES, bytes - stack_bytes, PROT_READ | PROT_WRITE) != 0) return;
  stack = start, stack_bytes = bytes;
  mlc_prefer_huge_pages(stack, stack_bytes - 2 * MLC_CHUNK_BYTES);
  mlc_set_stack_limit();
}

/* Under a cap on memory, half is left for C's own allocations, which cannot make the stack give way. Nor can
 * other threads, so with those it takes less. */
static void respect_cap(int resource) {
  const size_t parts = MLC_HAS_THREADS ? 8 : 2;
  struct rlimit cap;
  if (getrlimit(resource, &cap) == 0 && cap.rlim_cur / parts < stack_bytes) stack_bytes = cap.rlim_cur / parts;
}

static void run(void) {
  static char signal_stack[SIGNAL_STACK_BYTES];
  stack_bytes = mlc_stack_bytes = mlc_stack_bytes_for(mlc_run_parameter(mlc_of_int('l')));
  respect_cap(RLIMIT_AS), respect_cap(RLIMIT_DATA);
  while (!(stack = mlc_map_first_stack(stack_bytes &= ~(MLC_CHUNK_BYTES - 1)))) {
    stack_bytes /= 2;
    if (stack_bytes < LEAST_BYTES) mlc_die("Out_of_memory");
  }
  mprotect(stack, GUARD_BYTES, PROT_NONE);
  mlc_prefer_huge_pages(stack, stack_bytes - 2 * MLC_CHUNK_BYTES);
  mlc_set_stack_limit();
  sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, NULL);
  sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK}, NULL);
  mlc_run_on(mlc_program, stack + stack_bytes);
}

#ifdef MLC_THREADS

#include <pthread.h>
#include <stdlib.h>

static size_t share_of_cap(int resource, size_t bytes) {
  struct rlimit cap;
  return getrlimit(resource, &cap) == 0 && cap.rlim_cur / 64 < bytes ? cap.rlim_cur / 64 : bytes;
}

bool mlc_map_thread_stack(struct mlc_stack *made) {
  size_t bytes = share_of_cap(RLIMIT_AS, share_of_cap(RLIMIT_DATA, MLC_LOAD(mlc_stack_bytes)));
  bytes &= ~(MLC_CHUNK_BYTES - 1);
  made->start = mlc_map(made->bytes = bytes < LEAST_BYTES ? LEAST_BYTES : bytes);
  if (!made->start) made->start = mlc_map(made->bytes = LEAST_BYTES);
  return made->start && mprotect(made->start, GUARD_BYTES, PROT_NONE) == 0;
}

void mlc_unmap_thread_stack(struct mlc_stack made) {
  if (made.start) mlc_unmap(made.start, made.bytes);
}

/* A signal may come while a fiber runs, whose stack has no room for the handler. */
void mlc_run_thread(struct mlc_stack made, void (*work)(void)) {
  stack_t before;
  is_main = false, stack = made.start, stack_bytes = made.bytes - SIGNAL_STACK_BYTES;
  mlc_state.stack_limit = (uintptr_t)stack + GUARD_BYTES + RESERVE_BYTES;
  sigaltstack(&(stack_t){.ss_sp = stack + stack_bytes, .ss_size = SIGNAL_STACK_BYTES}, &before);
  mlc_run_on(work, stack + stack_bytes);
  sigaltstack(&before, NULL);
  mlc_unmap_thread_stack(made);
}

static MLC_PER_THREAD void *lent_signal_stack;

/* `stack` is put where the limit comes out a sixteenth of the way up. */
bool mlc_adopt_stack(void) {
  pthread_attr_t attributes;
  stack_t own;
  void *start;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return false;
  pthread_attr_getstack(&attributes, &start, &stack_bytes), pthread_attr_destroy(&attributes);
  mlc_state.stack_limit = (uintptr_t)start + stack_bytes / 16;
  is_main = false, stack = (char *)(mlc_state.stack_limit - GUARD_BYTES - RESERVE_BYTES);
  if (sigaltstack(NULL, &own) != 0 || !(own.ss_flags & SS_DISABLE)) return true;
  if (!(lent_signal_stack = malloc(SIGNAL_STACK_BYTES))) return false;
  return sigaltstack(&(stack_t){.ss_sp = lent_signal_stack, .ss_size = SIGNAL_STACK_BYTES}, NULL) == 0;
}

void mlc_disown_stack(void) {
  if (lent_signal_stack) sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
  free(lent_signal_stack), lent_signal_stack = NULL;
}

#endif

#else

bool mlc_map_thread_stack(struct mlc_stack *made) { return (void)made, true; }
void mlc_unmap_thread_stack(struct mlc_stack made) { (void)made; }
void mlc_run_thread(struct mlc_stack made, void (*work)(void)) { (void)made, work(); }
bool mlc_adopt_stack(void) { return true; }
void mlc_disown_stack(void) {}
bool mlc_shrink_stack(size_t wanted) { return (void)wanted, false; }
void mlc_set_stack_limit(void) {}
static void run(void) { mlc_program(); }

#endif

MLC_COLD int main(int count, char **arguments) {
  (void)count;
  mlc_argv = arguments;
  mlc_heap_init();
  mlc_start_first_thread();
  run();
  mlc_flush_all();
  return 0;
}
