/* The ways in which C runs compiled code. Each may collect, and gives () with an exception recorded if that raises. */
#ifndef MLC_CONTROL_H
#define MLC_CONTROL_H

#include "../state.h"

/* Makes `count` values roots, until `mlc_state.roots` is set back to the word after them, which this fills. */
static inline void mlc_hold(value *values, size_t count) {
  values[count] = (value)mlc_state.roots;
  mlc_state.roots = (uintptr_t)values + MLC_LINK;
}

/* callback.c: as `mlc_enter`, on any stack. No handler outside the call sees an effect from within it. */
value mlc_call(const value *words);

/* interrupt.c: runs the signal handlers and the finalisers that are waiting. */
void mlc_interrupt(void);

#endif
