/* What the rest of the runtime must do because of threads. It is compiled twice, and without MLC_THREADS all of this is
 * nothing.
 *
 * A thread touches the heap only while it runs, which one thread of a domain does at a time. Whenever it stops running,
 * others may collect, so only a primitive that is handed the roots may stop: compiler/ir/foreign.rs has the list. */
#ifndef MLC_THREADS_H
#define MLC_THREADS_H

#include "../state.h"

#define MLC_MOST_DOMAINS 128
/* The length of a table that has an entry for each. */
#define MLC_DOMAIN_SLOTS (MLC_HAS_THREADS ? MLC_MOST_DOMAINS : 1)

/* Lends part of a string to a call that waits: `bytes` stays where it is, and the string stays alive. */
struct mlc_loan {
  char *bytes;
  value held[2];
#ifdef MLC_THREADS
  int64_t start;
  char copy[32 << 10];
#endif
};

struct mlc_lock {
  value word, key;
};
static inline void mlc_init_lock(struct mlc_lock *lock) {
  if (MLC_HAS_THREADS) *lock = (struct mlc_lock){mlc_of_int(0), mlc_of_int(-mlc_of_fields(lock))};
}

#ifdef MLC_THREADS

/* turns.c. Neither changes `errno`. */
void mlc_release(void);
void mlc_acquire(void);
void mlc_give_way(void);      /* at a poll: to a collection, or to a thread whose turn is overdue */
void mlc_wait_briefly(void);  /* in a loop that waits for another thread */
void mlc_interrupt_all(void); /* a signal handler may call this */

/* For what domains share, such as the old space's lists. It nests. Its holder must not stop running. */
void mlc_lock_shared(void);
void mlc_unlock_shared(void);

/* loan.c. The first `count` bytes can be read, and afterwards the first `written` are kept, and the string is given
 * back. Loans nest. */
void mlc_lend(struct mlc_loan *loan, value string, int64_t start, int64_t count);
value mlc_end_loan(struct mlc_loan *loan, int64_t written);

/* waiting.c: a lock outside the heap, whose holder may stop running. So may taking it, unless that is only tried. In a
 * child process every one is free. */
bool mlc_try_lock(struct mlc_lock *lock);
void mlc_lock(struct mlc_lock *lock);
void mlc_unlock(struct mlc_lock *lock);

/* lifetime.c */
void mlc_start_first_thread(void);
bool mlc_may_fork(void);
void mlc_forget_other_threads(void);

#else

static inline void mlc_release(void) {}
static inline void mlc_acquire(void) {}
static inline void mlc_wait_briefly(void) {}
static inline void mlc_interrupt_all(void) { mlc_set_interrupt(&mlc_state); }
static inline void mlc_lock_shared(void) {}
static inline void mlc_unlock_shared(void) {}
static inline void mlc_lend(struct mlc_loan *loan, value string, int64_t start, int64_t count) {
  (void)count, loan->held[0] = string, loan->bytes = mlc_bytes(string) + start;
}
static inline value mlc_end_loan(struct mlc_loan *loan, int64_t written) { return (void)written, loan->held[0]; }
static inline bool mlc_try_lock(struct mlc_lock *lock) { return (void)lock, true; }
static inline void mlc_lock(struct mlc_lock *lock) { (void)lock; }
static inline void mlc_unlock(struct mlc_lock *lock) { (void)lock; }
static inline void mlc_start_first_thread(void) {}
static inline bool mlc_may_fork(void) { return true; }
static inline void mlc_forget_other_threads(void) {}

#endif

static inline void mlc_lend_all(struct mlc_loan *loan, value string) {
  mlc_lend(loan, string, 0, mlc_string_length(string) + 1);
}

/* The result of a call during which other threads run. Its arguments must not read the heap. */
#define MLC_WAITING(call)               \
  ({                                    \
    mlc_release();                      \
    __typeof__(call) result_ = (call);  \
    mlc_acquire();                      \
    result_;                            \
  })

/* The same, keeping a variable that holds a value up to date. */
#ifdef MLC_THREADS
#define MLC_WAITING_WITH(variable, call)                           \
  ({                                                               \
    value held_[2] = {variable, (value)mlc_state.roots};           \
    mlc_state.roots = (uintptr_t)held_ + MLC_LINK;                 \
    __typeof__(call) waited_ = MLC_WAITING(call);                  \
    variable = held_[0], mlc_state.roots = (uint64_t)held_[1];     \
    waited_;                                                       \
  })
#else
#define MLC_WAITING_WITH(variable, call) (call)
#endif

/* The result of a call during which the shared lock is held. */
#define MLC_LOCKED(call)                \
  ({                                    \
    mlc_lock_shared();                  \
    __typeof__(call) result_ = (call);  \
    mlc_unlock_shared();                \
    result_;                            \
  })

#endif
