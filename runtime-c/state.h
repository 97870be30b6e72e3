/* What compiled code and the runtime share. layout.h has the numbers. */
#ifndef MLC_STATE_H
#define MLC_STATE_H

#include "mlc.h"

/* Addresses are held as 64-bit words, so the layout is the same on every target. */
struct mlc_state {
  uint64_t limit;        /* collect once the allocation pointer is past this */
  uint64_t young;        /* the allocation pointer, while C runs */
  uint64_t nursery;      /* the start of MLC_NURSERY_RESERVE bytes */
  uint64_t stack_limit;  /* a function that finds the stack pointer below this needs more stack */
  value exception;       /* the exception in flight, or 0 */
  uint64_t roots;        /* the newest root frame, while C runs */
  uint64_t callee;       /* the function that a trampoline of switch.c is to call */
  uint64_t system_stack; /* where C has room, or 0 outside any fiber */
  volatile uint64_t interrupt; /* a signal handler, a finaliser or another thread may be waiting */
  uint64_t watched, watched_bytes; /* the write barrier reports a store of an address in this range */
  value thread;                    /* its `CamlinternalThread.t`, in a program with threads */
  value traced;                    /* the exception that the backtrace is of, or 0 */
  void *stubs, *fibers;            /* its part of stubs/roots.c and of control/fiber.c, for the collector */
};
extern MLC_PER_THREAD struct mlc_state mlc_state;

static inline void mlc_set_interrupt(struct mlc_state *state) { MLC_STORE(state->interrupt, 1); }

#define MLC_STATE_HAS(field, word) _Static_assert(offsetof(struct mlc_state, field) == 8 * (word), "see layout.h")
MLC_STATE_HAS(limit, MLC_STATE_LIMIT);
MLC_STATE_HAS(young, MLC_STATE_YOUNG);
MLC_STATE_HAS(nursery, MLC_STATE_NURSERY);
MLC_STATE_HAS(stack_limit, MLC_STATE_STACK_LIMIT);
MLC_STATE_HAS(exception, MLC_STATE_EXCEPTION);
MLC_STATE_HAS(roots, MLC_STATE_ROOTS);
MLC_STATE_HAS(callee, MLC_STATE_CALLEE);
MLC_STATE_HAS(system_stack, MLC_STATE_SYSTEM_STACK);
MLC_STATE_HAS(interrupt, MLC_STATE_INTERRUPT);
MLC_STATE_HAS(watched, MLC_STATE_WATCHED);
MLC_STATE_HAS(watched_bytes, MLC_STATE_WATCHED_BYTES);
MLC_STATE_HAS(thread, MLC_STATE_THREAD);

#ifdef __wasm__
#define MLC_NURSERY_RESERVE ((uint64_t)MLC_WASM_NURSERY_RESERVE)
#else
#define MLC_NURSERY_RESERVE ((uint64_t)MLC_NATIVE_NURSERY_RESERVE)
#endif

/* The reserves of all domains lie side by side, and a block in any of them is young. */
extern struct mlc_nurseries {
  uint64_t start, bytes;
} mlc_nurseries;
#ifdef MLC_THREADS
#define MLC_YOUNG_BYTES mlc_nurseries.bytes
#else
#define MLC_YOUNG_BYTES MLC_NURSERY_RESERVE
#endif

static inline bool mlc_in_nursery(uint64_t address) { return address - mlc_nurseries.start < MLC_YOUNG_BYTES; }
static inline bool mlc_is_young(value v) { return !mlc_is_int(v) && mlc_in_nursery((uint64_t)v); }
static inline bool mlc_is_watched(value v) {
  return !mlc_is_int(v) && (uint64_t)v - mlc_state.watched < mlc_state.watched_bytes;
}

/* What the compiler emits. The table lists the static words that may point into the heap. */
struct mlc_static_roots {
  value *start;
  size_t count;
};
extern const struct mlc_static_roots mlc_static_roots[]; /* ends with a null start */
void mlc_program(void);
/* Takes a closure and MLC_MOST_ARGUMENTS words, of which it is given exactly its arity. */
value mlc_enter(const value *words);

/* What compiled code calls. */
void mlc_collect(void);
void mlc_collect_or_raise(void); /* on Out_of_memory it leaves `young` odd, as a status */
void mlc_poll(void);             /* the same for any exception */
void mlc_trace(value exception, int64_t event);
void mlc_remember(value *field, value v);

/* Flushes the channels and ends the program as if this predefined exception were uncaught. */
_Noreturn void mlc_die(const char *exception);

#endif
