/* What compiled code and the runtime share. compiler/codegen/runtime.rs mirrors these layouts. */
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
};
extern struct mlc_state mlc_state;

#ifdef __wasm__
#define MLC_NURSERY_RESERVE ((uint64_t)8 << 20)
#else
#define MLC_NURSERY_RESERVE ((uint64_t)64 << 20)
#endif
/* Compiled code allocates first and tests afterwards, and may pass the limit by this much. */
#define MLC_NURSERY_SLACK ((uint64_t)16 << 10)

static inline bool mlc_in_nursery(uint64_t address) { return address - mlc_state.nursery < MLC_NURSERY_RESERVE; }
static inline bool mlc_is_young(value v) { return !mlc_is_int(v) && mlc_in_nursery((uint64_t)v); }

/* A root frame is a run of values on the native stack, ended by a link to the caller's frame. No
 * value looks like a link. A minor collection sets CLEAN in each link that it follows: the frames
 * beyond hold nothing young until the link's own function returns. */
enum { MLC_LINK = 2, MLC_LINK_CLEAN = 4, MLC_LINK_BITS = 7 };

/* What the compiler emits. The table lists the static words that may point into the heap. */
struct mlc_static_roots {
  value *start;
  size_t count;
};
extern const struct mlc_static_roots mlc_static_roots[]; /* ends with a null start */
void mlc_program(void);
void mlc_callback(value closure);

/* What compiled code calls. */
void mlc_collect(void);
void mlc_remember(value *field);

/* Flushes the channels and ends the program as if this predefined exception were uncaught. */
_Noreturn void mlc_die(const char *exception);

#endif
