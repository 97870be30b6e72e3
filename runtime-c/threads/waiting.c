/* Sleeping on a `CamlinternalThread.cell`, and the slow paths of mutexes and conditions, which are such cells.
 *
 * A woken thread goes straight to its domain's queue, so the system wakes it only when it can run. */
#include "../control/control.h"
#include "domain.h"

#ifdef MLC_THREADS

enum { WORD, KEY };
enum { QUEUES = 256 };

/* A waker may look at `count` without the lock. It changes the cell first, and a sleeper counts itself before it looks
 * at the cell, so one of them sees the other. */
static struct sleepers {
  struct mlc_queue queue;
  size_t count;
} table[QUEUES];

static struct sleepers *sleepers_on(int64_t key) { return table + (uint64_t)key % QUEUES; }
static void count(int64_t key, int change) {
  __atomic_fetch_add(&sleepers_on(key)->count, (size_t)change, __ATOMIC_SEQ_CST);
}

/* What a `struct mlc_lock` holds when it is taken. One that holds another mark was taken before a fork. */
static int64_t process_mark = 2;

void mlc_forget_sleepers(void) {
  process_mark += 2;
  for (size_t i = 0; i < QUEUES; i++) table[i] = (struct sleepers){{NULL, NULL}, 0};
}

/* The thread has been counted. */
static void fall_asleep(int64_t key) {
  struct mlc_thread *self = mlc_self;
  self->key = key, MLC_STORE(self->is_asleep, true);
  mlc_enqueue(&sleepers_on(key)->queue, self);
  bool is_alone = !self->earlier && !self->later;
  mlc_end_turn();
  if (is_alone) {
    mlc_unlock_world();
    for (unsigned turns = 0; MLC_LOAD(self->is_asleep) && mlc_spin(&turns);) {}
    mlc_lock_world();
  }
  mlc_take_turn();
}

void mlc_sleep_on(int64_t key) { count(key, 1), fall_asleep(key); }

void mlc_wake_up(int64_t key, int64_t most) {
  struct mlc_queue *queue = &sleepers_on(key)->queue;
  struct mlc_thread *before = NULL;
  for (struct mlc_thread **link = &queue->first, *thread; most > 0 && (thread = *link);) {
    if (thread->key != key) {
      before = thread, link = &thread->next;
      continue;
    }
    if (!(*link = thread->next)) queue->last = before;
    count(key, -1), most--;
    MLC_STORE(thread->is_asleep, false);
    mlc_make_ready(thread);
  }
}

static int64_t key_of(value cell) { return mlc_to_int(mlc_fields(cell)[KEY]); }
static int64_t word_of(value cell) { return mlc_to_int(__atomic_load_n(mlc_fields(cell) + WORD, __ATOMIC_SEQ_CST)); }

static bool replace(value cell, int64_t before, int64_t after) {
  return __atomic_compare_exchange_n(mlc_fields(cell) + WORD, &(value){mlc_of_int(before)}, mlc_of_int(after), false,
                                     __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
}

value mlc_thread_wait(value cell, value word) {
  int64_t key = key_of(cell);
  mlc_lock_world();
  count(key, 1);
  if (word_of(cell) == mlc_to_int(word)) fall_asleep(key);
  else count(key, -1);
  mlc_unlock_world();
  return MLC_UNIT;
}

value mlc_thread_wake(value key, value most) {
  if (!__atomic_load_n(&sleepers_on(mlc_to_int(key))->count, __ATOMIC_SEQ_CST)) return MLC_UNIT;
  mlc_lock_world();
  mlc_wake_up(mlc_to_int(key), mlc_to_int(most));
  mlc_unlock_world();
  return MLC_UNIT;
}

/* stdlib/mutex.ml says what the word means. A thread that has slept cannot tell whether others still do. */
static void lock(const value *mutex, int64_t mark) {
  /* A holder in another domain may be nearly done. Each look takes the cell from its cache, so they grow rarer. */
  for (unsigned pause = 1; pause <= 256 && MLC_LOAD(mlc_world.used_domains) > 1; pause *= 2) {
    if (word_of(*mutex) == 0 && replace(*mutex, 0, mark)) return;
    for (unsigned i = 0; i < pause; i++) mlc_relax();
  }
  for (int64_t waiters = 0;;) {
    int64_t word = word_of(*mutex);
    if (word == 0 && replace(*mutex, 0, mark | waiters)) return;
    if (word != 0 && replace(*mutex, word, word | 1)) mlc_thread_wait(*mutex, mlc_of_int(word | 1)), waiters = 1;
  }
}

value mlc_mutex_lock(value mutex, value mark) {
  value held[2] = {mutex};
  mlc_hold(held, 1);
  lock(held, mlc_to_int(mark));
  mlc_state.roots = (uint64_t)held[1];
  return MLC_UNIT;
}

/* Whoever takes the mutex next finds this thread counted, and then waits for the world's lock until it is asleep. */
value mlc_condition_wait(value condition, value mutex, value mark) {
  if ((word_of(mutex) | 1) != (mlc_to_int(mark) | 1)) return mlc_of_int(false);
  value held[2] = {mutex};
  mlc_hold(held, 1);
  mlc_lock_world();
  count(key_of(condition), 1);
  if (mlc_to_int(__atomic_exchange_n(mlc_fields(mutex) + WORD, mlc_of_int(0), __ATOMIC_SEQ_CST)) & 1)
    mlc_wake_up(key_of(mutex), 1);
  fall_asleep(key_of(condition));
  mlc_unlock_world();
  lock(held, mlc_to_int(mark));
  mlc_state.roots = (uint64_t)held[1];
  return mlc_of_int(true);
}

bool mlc_try_lock(struct mlc_lock *held) {
  int64_t word = word_of(mlc_of_fields(held));
  return (word | 1) != (process_mark | 1) && replace(mlc_of_fields(held), word, process_mark);
}

void mlc_lock(struct mlc_lock *held) {
  if (!mlc_try_lock(held)) lock(&(value){mlc_of_fields(held)}, process_mark);
}

void mlc_unlock(struct mlc_lock *held) {
  value key = held->key;
  if (mlc_to_int(__atomic_exchange_n(&held->word, mlc_of_int(0), __ATOMIC_SEQ_CST)) & 1)
    mlc_thread_wake(key, mlc_of_int(1));
}

value mlc_lazy_claim(value suspension) {
  uint8_t *tag = (uint8_t *)(mlc_fields(suspension) - 1);
  return mlc_of_int(__atomic_compare_exchange_n(tag, &(uint8_t){MLC_TAG_LAZY}, MLC_TAG_FORCING, false, __ATOMIC_SEQ_CST,
                                                __ATOMIC_SEQ_CST));
}

#endif
