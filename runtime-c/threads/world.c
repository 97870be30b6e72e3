/* Stopping every thread for a collection, and sharing its work among them.
 *
 * A running thread stops at its next poll or collection. One that is not running is no obstacle: it cannot start again
 * until the world does. So a domain that waits for input needs nobody to answer for it. */
#include "domain.h"

#ifdef MLC_THREADS

#include <sched.h>

struct mlc_world mlc_world = {.lock = PTHREAD_MUTEX_INITIALIZER, .known_domains = 1};
struct mlc_domain mlc_domains[MLC_MOST_DOMAINS];
MLC_PER_THREAD struct mlc_thread *mlc_self;

static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static _Alignas(MLC_CACHE_LINE) uint64_t changes;
static void (*job)(void);
static uint64_t jobs;
static size_t helpers, working;

void mlc_relax(void) {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  __asm__ volatile("yield");
#endif
}

/* Some microseconds on the processor, and then some hundreds in which other programs may have it. */
bool mlc_spin(unsigned *turns) {
  enum { BUSY = 400, POLITE = 400 };
  size_t domains = MLC_LOAD(mlc_world.used_domains);
  if (domains < 2 || domains > mlc_world.processors || ++*turns > BUSY + POLITE) return false;
  if (*turns > BUSY) sched_yield();
  else mlc_relax();
  return true;
}

/* It is held only briefly, and a sleep would take longer. */
void mlc_lock_world(void) {
  for (int tries = 0; tries < 100; tries++, mlc_relax())
    if (pthread_mutex_trylock(&mlc_world.lock) == 0) return;
  pthread_mutex_lock(&mlc_world.lock);
}

static void announce(void) {
  MLC_STORE(changes, changes + 1);
  pthread_cond_broadcast(&changed);
}

static void await_change(void) {
  uint64_t seen = changes;
  mlc_unlock_world();
  for (unsigned turns = 0; MLC_LOAD(changes) == seen && mlc_spin(&turns);) {}
  mlc_lock_world();
  while (changes == seen) pthread_cond_wait(&changed, &mlc_world.lock);
}

static void help_until_restart(void) {
  helpers++;
  for (uint64_t done = 0; mlc_world.is_stopping;) {
    void (*work)(void) = job;
    if (!work || done == jobs || working + 1 >= mlc_world.processors) {
      await_change();
      continue;
    }
    done = jobs, working++;
    mlc_unlock_world();
    work();
    mlc_set_stack_limit();
    mlc_lock_world();
    if (--working == 0) announce();
  }
  helpers--;
}

void mlc_start_running(void) {
  if (mlc_world.is_stopping) help_until_restart();
  mlc_world.running++;
  mlc_load_nursery();
  __atomic_store_n(&mlc_self->domain->running, &mlc_state, __ATOMIC_SEQ_CST);
}

void mlc_stop_running(void) {
  __atomic_store_n(&mlc_self->domain->running, NULL, __ATOMIC_SEQ_CST);
  mlc_save_nursery();
  if (--mlc_world.running == 1 && mlc_world.is_stopping) announce();
}

bool mlc_stop_world(void) {
  mlc_lock_world();
  bool is_first = !mlc_world.is_stopping;
  if (is_first) {
    MLC_STORE(mlc_world.is_stopping, true);
    for (size_t i = 0; i < mlc_world.known_domains; i++) {
      struct mlc_state *other = mlc_domains[i].running;
      if (other && other != &mlc_state) mlc_set_interrupt(other);
    }
    while (mlc_world.running > 1) await_change();
    mlc_save_nursery();
  } else {
    mlc_stop_running();
    mlc_start_running();
  }
  mlc_unlock_world();
  return is_first;
}

void mlc_restart_world(void) {
  mlc_lock_world();
  MLC_STORE(mlc_world.is_stopping, false);
  mlc_load_nursery();
  announce();
  mlc_unlock_world();
}

bool mlc_has_helpers(void) {
  mlc_lock_world();
  bool has_some = helpers > 0 && mlc_world.processors > 1;
  mlc_unlock_world();
  return has_some;
}

void mlc_share_work(void (*work)(void)) {
  mlc_lock_world();
  job = work, jobs++;
  announce();
  mlc_unlock_world();
  work();
  mlc_lock_world();
  job = NULL;
  while (working > 0) await_change();
  mlc_unlock_world();
}

#endif
