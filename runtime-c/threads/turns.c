/* The threads of a domain take turns to run.
 *
 * One that waits for the system lets the turn lapse, and takes it back if it is quick. One that yields, or whose turn
 * is overdue, hands it to the thread that has been ready longest, so none is starved. */
#include "../system/system.h"
#include "domain.h"

#ifdef MLC_THREADS

#include <errno.h>
#include <sched.h>
#include <time.h>

/* As long as OCaml's. */
#define TURN_NANOSECONDS 50000000

static struct mlc_thread *hand_to_first(struct mlc_domain *domain) {
  struct mlc_thread *first = domain->ready.first;
  MLC_STORE(domain->ready.first, first->next);
  first->is_queued = false;
  MLC_STORE(domain->is_overdue, false);
  return domain->holder = first;
}

static void join_queue(struct mlc_thread *thread) {
  thread->is_queued = true;
  mlc_enqueue(&thread->domain->ready, thread);
}

void mlc_make_ready(struct mlc_thread *thread) {
  join_queue(thread);
  if (!thread->domain->holder && thread->domain->ready.first == thread) pthread_cond_signal(&thread->woken);
}

void mlc_take_turn(void) {
  struct mlc_thread *self = mlc_self;
  struct mlc_domain *domain = self->domain;
  while (domain->holder != self) {
    bool is_new = !self->is_asleep && !self->is_queued;
    if (is_new && !domain->holder) domain->holder = self;
    else if (is_new) join_queue(self);
    else if (!domain->holder && domain->ready.first == self) hand_to_first(domain);
    else pthread_cond_wait(&self->woken, &mlc_world.lock);
  }
  mlc_start_running();
  if (mlc_has_noted_signal() || domain->is_overdue) mlc_set_interrupt(&mlc_state);
}

void mlc_end_turn(void) {
  struct mlc_domain *domain = mlc_self->domain;
  mlc_stop_running();
  domain->holder = NULL;
  if (!domain->ready.first) return;
  pthread_cond_signal(&(domain->is_overdue ? hand_to_first(domain) : domain->ready.first)->woken);
}

void mlc_release(void) {
  int error = errno;
  mlc_lock_world();
  mlc_end_turn();
  mlc_unlock_world();
  errno = error;
}

void mlc_acquire(void) {
  int error = errno;
  mlc_lock_world();
  mlc_take_turn();
  mlc_unlock_world();
  errno = error;
}

static void give_way(bool yields) {
  struct mlc_domain *domain = mlc_self->domain;
  mlc_lock_world();
  MLC_STORE(domain->is_overdue, (yields || domain->is_overdue) && domain->ready.first);
  if (domain->is_overdue) mlc_end_turn(), mlc_take_turn();
  else if (mlc_world.is_stopping) mlc_stop_running(), mlc_start_running();
  mlc_unlock_world();
}

void mlc_give_way(void) {
  if (MLC_LOAD(mlc_world.is_stopping) || MLC_LOAD(mlc_self->domain->is_overdue)) give_way(false);
}

value mlc_thread_yield(value unit) {
  if (MLC_LOAD(mlc_self->domain->ready.first)) give_way(true);
  return unit;
}

/* With more domains than processors, the one that is waited for may need this one's. */
void mlc_wait_briefly(void) {
  static MLC_PER_THREAD unsigned calls;
  if (++calls % 64 == 0 && MLC_LOAD(mlc_world.used_domains) > mlc_world.processors) sched_yield();
  else mlc_relax();
}

value mlc_domain_relax(value unit) { return mlc_wait_briefly(), unit; }

static void *tick(void *unused) {
  for (;;) {
    nanosleep(&(struct timespec){0, TURN_NANOSECONDS}, NULL);
    mlc_lock_world();
    for (size_t i = 0; i < mlc_world.known_domains; i++) {
      struct mlc_domain *domain = mlc_domains + i;
      if (!domain->ready.first) continue;
      MLC_STORE(domain->is_overdue, true);
      if (domain->running) mlc_set_interrupt(domain->running);
    }
    mlc_unlock_world();
  }
  return unused;
}

bool mlc_start_ticker(void) { return mlc_world.has_ticker || (mlc_world.has_ticker = !mlc_create_thread(tick, NULL)); }

void mlc_interrupt_all(void) {
  mlc_set_interrupt(&mlc_state);
  __atomic_fetch_add(&mlc_world.interrupting, 1, __ATOMIC_SEQ_CST);
  for (size_t i = 0, known = MLC_LOAD(mlc_world.known_domains); i < known; i++) {
    struct mlc_state *state = __atomic_load_n(&mlc_domains[i].running, __ATOMIC_SEQ_CST);
    if (state) mlc_set_interrupt(state);
  }
  __atomic_fetch_sub(&mlc_world.interrupting, 1, __ATOMIC_SEQ_CST);
}

void mlc_await_signal_handlers(void) {
  while (__atomic_load_n(&mlc_world.interrupting, __ATOMIC_SEQ_CST)) sched_yield();
}

static pthread_mutex_t shared = PTHREAD_MUTEX_INITIALIZER;
static MLC_PER_THREAD size_t depth;

void mlc_lock_shared(void) {
  if (depth++ == 0) pthread_mutex_lock(&shared);
}

void mlc_unlock_shared(void) {
  if (--depth == 0) pthread_mutex_unlock(&shared);
}

#endif
