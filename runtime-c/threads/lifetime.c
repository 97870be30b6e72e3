/* Starting and ending threads and domains. */
#include "domain.h"

#ifdef MLC_THREADS

#include "../include/caml/threads.h"
#include "../stubs/stubs.h"
#include "../system/system.h"

#include <errno.h>

/* The system's stack serves only to get on to the thread's own. It also holds the thread's variables. */
#ifdef MLC_SWITCHES_STACKS
#define SYSTEM_STACK_BYTES ((size_t)1 << 20)
#else
#define SYSTEM_STACK_BYTES ((size_t)64 << 20)
#endif

/* Makes the record of a thread that C has started. It is static, or 0 if the program never asks for one. */
static value adopter;

value mlc_thread_set_adopter(value closure) { return adopter = closure, MLC_UNIT; }
value mlc_thread_set_self(value record) { return mlc_state.thread = record, MLC_UNIT; }

int mlc_create_thread(void *(*run)(void *), void *argument) {
  pthread_attr_t attributes;
  pthread_t thread;
  sigset_t all, before;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
#ifndef __SANITIZE_THREAD__
  pthread_attr_setstacksize(&attributes, SYSTEM_STACK_BYTES);
#endif
  sigfillset(&all), pthread_sigmask(SIG_SETMASK, &all, &before);
  int error = pthread_create(&thread, &attributes, run, argument);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&attributes);
  return error;
}

static struct mlc_thread *new_thread(struct mlc_domain *domain) {
  struct mlc_thread *thread = malloc(sizeof *thread);
  if (!thread) return NULL;
  *thread = (struct mlc_thread){.domain = domain, .state = &thread->unstarted, .unstarted.thread = MLC_UNIT};
  pthread_cond_init(&thread->woken, NULL);
  return thread;
}

static void free_thread(struct mlc_thread *thread) { pthread_cond_destroy(&thread->woken), free(thread); }

/* Only a running thread changes a domain's list, so no collection is reading it. */
static void enlist(struct mlc_thread *thread) {
  if ((thread->earlier = thread->domain->threads)) thread->earlier->later = thread;
  thread->domain->threads = thread;
}

static void unlist(struct mlc_thread *thread) {
  if (thread->earlier) thread->earlier->later = thread->later;
  *(thread->later ? &thread->later->earlier : &thread->domain->threads) = thread->earlier;
}

/* Gives the calling thread its variables, and its first turn. */
static void become(struct mlc_thread *thread, bool is_listed) {
  mlc_self = thread, mlc_own_mutator = &thread->domain->mutator;
  mlc_state.roots = MLC_LINK;
  mlc_enter_stubs(), mlc_enter_fibers();
  mlc_lock_world();
  mlc_take_turn();
  if (!is_listed) enlist(thread);
  mlc_state.thread = thread->unstarted.thread;
  thread->state = &mlc_state;
  mlc_unlock_world();
}

void mlc_start_first_thread(void) {
  struct mlc_domain *domain = mlc_domains;
  struct mlc_thread *thread = new_thread(domain);
  if (!thread) mlc_die("Out_of_memory");
  mlc_world.processors = (size_t)mlc_to_int(mlc_processor_count(MLC_UNIT));
  mlc_world.used_domains = 1, domain->is_used = true;
  /* Now, since no thread may set a hook while another reads it. */
  mlc_use_c_roots(), mlc_use_weak(), mlc_use_fibers();
  become(thread, false);
}

/* A domain's first thread sleeps on this until it is the last. The library's keys are above it. */
static int64_t key_of(const struct mlc_domain *domain) { return -2 - (domain - mlc_domains); }

static void free_domain(struct mlc_domain *domain) {
  domain->is_used = false;
  MLC_STORE(mlc_world.used_domains, mlc_world.used_domains - 1);
}

static void end_thread(void) {
  struct mlc_thread *self = mlc_self;
  struct mlc_domain *domain = self->domain;
  mlc_state.exception = mlc_state.traced = 0, mlc_state.roots = MLC_LINK;
  mlc_lock_world();
  while (self->is_first && (self->earlier || self->later)) mlc_sleep_on(key_of(domain));
  mlc_unlock_world();
  mlc_leave_fibers(&mlc_state);
  if (self->is_first) mlc_orphan_finalisers();
  mlc_lock_world();
  if (self->is_first) free_domain(domain);
  if (!mlc_is_int(mlc_state.thread)) {
    value running = mlc_field(mlc_state.thread, 0);
    __atomic_store_n(mlc_fields(running), mlc_of_int(0), __ATOMIC_SEQ_CST);
    mlc_wake_up(mlc_int_field(running, 1), INT64_MAX);
  }
  unlist(self);
  mlc_wake_up(key_of(domain), 1);
  mlc_end_turn();
  mlc_unlock_world();
  mlc_await_signal_handlers();
  mlc_self = NULL;
  free_thread(self);
}

/* Signals are let in only while the thread has a stack for their handler, and runs the program's. */
static void run_body(void) {
  struct mlc_thread *self = mlc_self;
  pthread_sigmask(SIG_SETMASK, &self->mask, NULL);
  become(self, true);
  mlc_enter((value[MLC_MOST_ARGUMENTS + 1]){self->unstarted.exception, MLC_UNIT});
  sigset_t all;
  sigfillset(&all), pthread_sigmask(SIG_SETMASK, &all, NULL);
  end_thread();
}

static void *run_thread(void *thread) {
  mlc_self = thread;
  mlc_run_thread(mlc_self->stack, run_body);
  return NULL;
}

/* The index of a domain that has no thread yet, or -1. It is handed the roots, to end any marking in slices. */
value mlc_domain_reserve(value unit) {
  if (mlc_heap.is_marking) mlc_collect_now(mlc_of_int(true));
  mlc_lock_world();
  size_t index = 1;
  while (index < mlc_world.known_domains && mlc_domains[index].is_used) index++;
  struct mlc_domain *domain = mlc_domains + index;
  bool is_found = index < mlc_nurseries.bytes / MLC_NURSERY_RESERVE;
  if (is_found) {
    if (index == mlc_world.known_domains)
      mlc_open_nursery(&domain->mutator, index), MLC_STORE(mlc_world.known_domains, index + 1);
    domain->is_used = true;
    MLC_STORE(mlc_world.used_domains, mlc_world.used_domains + 1);
  }
  mlc_unlock_world();
  return (void)unit, mlc_of_int(is_found ? (int64_t)index : -1);
}

/* In the caller's domain, or in one that it has reserved. Gives the reason for a failure, as an option. */
value mlc_thread_start(value record, value body, value index) {
  struct mlc_domain *domain = mlc_domains + mlc_to_int(index);
  bool is_first = domain != mlc_self->domain;
  struct mlc_thread *thread = new_thread(domain);
  int error = thread && mlc_map_thread_stack(&thread->stack) ? 0 : ENOMEM;
  if (is_first) mlc_share_nursery();
  mlc_lock_world();
  if (!error && !is_first && !mlc_start_ticker()) error = EAGAIN;
  if (!error) {
    thread->unstarted.thread = record, thread->unstarted.exception = body, thread->is_first = is_first;
    pthread_sigmask(SIG_BLOCK, NULL, &thread->mask);
    if (!(error = mlc_create_thread(run_thread, thread))) enlist(thread), mlc_make_ready(thread);
  }
  if (error && is_first) free_domain(domain);
  mlc_unlock_world();
  if (!error) return MLC_NONE;
  if (thread) mlc_unmap_thread_stack(thread->stack), free_thread(thread);
  return mlc_some(mlc_copy_string(strerror(error)));
}

int caml_c_thread_register(void) {
  struct mlc_thread *thread = mlc_self ? NULL : new_thread(mlc_domains);
  if (!thread) return 0;
  mlc_lock_world();
  bool has_ticker = mlc_start_ticker();
  mlc_unlock_world();
  if (!has_ticker || !mlc_adopt_stack()) return free_thread(thread), 0;
  become(thread, false);
  if (adopter) mlc_state.thread = mlc_enter((value[MLC_MOST_ARGUMENTS + 1]){adopter, MLC_UNIT});
  caml_enter_blocking_section_no_pending();
  return 1;
}

int caml_c_thread_unregister(void) {
  if (!mlc_self) return 0;
  mlc_acquire();
  end_thread();
  mlc_disown_stack();
  return 1;
}

bool mlc_may_fork(void) { return MLC_LOAD(mlc_world.known_domains) == 1; }

/* In a child process. The others were not running, but one may have held the world's lock, or a channel's. */
void mlc_forget_other_threads(void) {
  struct mlc_thread *self = mlc_self;
  for (struct mlc_thread *other = self->domain->threads; other; other = other->earlier) {
    if (other == self) continue;
    if (!mlc_is_int(other->state->thread)) mlc_fields(mlc_field(other->state->thread, 0))[0] = mlc_of_int(0);
    mlc_leave_fibers(other->state);
  }
  pthread_mutex_init(&mlc_world.lock, NULL);
  self->domain->threads = self, self->earlier = self->later = NULL;
  self->domain->ready.first = NULL, self->domain->is_overdue = mlc_world.has_ticker = false;
  mlc_world.interrupting = 0;
  mlc_forget_sleepers();
}

#endif
