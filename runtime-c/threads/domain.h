/* Threads and domains, as the files of this folder know them.
 *
 * Each is a thread of the system. A domain is a nursery, and the right to run, which its threads hold in turn. One
 * lock, the world's, covers all that is here unless a field says otherwise. */
#ifndef MLC_DOMAIN_H
#define MLC_DOMAIN_H

#ifdef MLC_THREADS

#include "../control/stack.h"
#include "../heap/heap.h"
#include "threads.h"

#include <pthread.h>
#include <signal.h>

struct mlc_thread {
  struct mlc_domain *domain;
  struct mlc_thread *earlier, *later; /* among all of its domain */
  struct mlc_thread *next;            /* in the one queue that it is in */
  struct mlc_state *state;            /* its own, or `unstarted` */
  struct mlc_state unstarted;         /* holds its record and its body, as `thread` and `exception` */
  struct mlc_stack stack;
  sigset_t mask; /* its creator's */
  int64_t key; /* what it sleeps on */
  bool is_asleep, is_queued, is_first;
  pthread_cond_t woken;
};

struct mlc_queue {
  struct mlc_thread *first, *last;
};

struct mlc_domain {
  _Alignas(2 * MLC_CACHE_LINE) struct mlc_mutator mutator;
  struct mlc_thread *threads; /* the newest; a holder may read the list without the lock */
  struct mlc_thread *holder;
  struct mlc_queue ready;
  struct mlc_state *running; /* the holder's, while it runs; a signal handler reads it */
  bool is_used, is_overdue;
  bool is_claimed; /* by a worker of the present collection */
};

struct mlc_world {
  pthread_mutex_t lock;
  size_t processors;
  size_t known_domains; /* those beyond have never been used */
  size_t used_domains, running;
  size_t interrupting; /* atomic: the calls of `mlc_interrupt_all` under way, which may hold any thread's state */
  bool is_stopping;
  bool has_ticker;
};
extern struct mlc_world mlc_world;
extern struct mlc_domain mlc_domains[MLC_MOST_DOMAINS];
extern MLC_PER_THREAD struct mlc_thread *mlc_self;

static inline void mlc_enqueue(struct mlc_queue *queue, struct mlc_thread *thread) {
  thread->next = NULL;
  if (queue->first) queue->last->next = thread;
  else MLC_STORE(queue->first, thread);
  queue->last = thread;
}

/* world.c */
void mlc_lock_world(void);
static inline void mlc_unlock_world(void) { pthread_mutex_unlock(&mlc_world.lock); }
void mlc_relax(void);
/* One turn of a busy wait, which is worth it only while each domain can have a processor. False when it is time to
 * sleep instead. */
bool mlc_spin(unsigned *turns);
/* These two need the lock. The holder of a domain starts to run once no collection is in the way, and helps with any. */
void mlc_start_running(void);
void mlc_stop_running(void);
/* While the world is stopped: whether threads are waiting for it, and having them call `work` too. Any number may,
 * and the first call to return must leave nothing to start. */
bool mlc_has_helpers(void);
void mlc_share_work(void (*work)(void));

/* turns.c. All but the last need the lock. */
void mlc_take_turn(void);
void mlc_end_turn(void);
void mlc_make_ready(struct mlc_thread *thread);
bool mlc_start_ticker(void);
void mlc_await_signal_handlers(void);

/* waiting.c. These need the lock. */
void mlc_sleep_on(int64_t key);
void mlc_wake_up(int64_t key, int64_t most);
void mlc_forget_sleepers(void);

/* lifetime.c: starts a thread with every signal blocked, and gives an error number. */
int mlc_create_thread(void *(*run)(void *), void *argument);

#endif
#endif
