/* OCaml's interface for C, which `include/caml` declares.
 *
 * Compiled code calls a stub through `mlc_run_stub`, with its roots published. So a stub may collect, in a callback, at
 * the start of a blocking section, or in an allocation once it has itself allocated far more than the nursery's size.
 * Any other allocation overflows to the old space, as a primitive's does. */
#ifndef MLC_STUBS_H
#define MLC_STUBS_H

#include "../control/control.h"
#include "../heap/heap.h"
#include "../include/caml/alloc.h"
#include "../include/caml/callback.h"
#include "../include/caml/fail.h"
#include "../include/caml/memory.h"
#include "../threads/threads.h"
#include "../values/values.h"

/* run.c. The relay calls one stub, with the arguments and the result in the spill area. */
void mlc_run_stub(void (*relay)(void));
bool mlc_is_in_stub(void);
_Noreturn void mlc_leave_stub(void); /* with the exception that is recorded */

/* Passes on an exception that a primitive has recorded. */
static inline value mlc_checked(value result) {
  if (mlc_state.exception) mlc_leave_stub();
  return result;
}

/* roots.c: from now on, the collector visits the roots of C. */
void mlc_use_c_roots(void);
void mlc_enter_stubs(void); /* sets `caml_state`, which is NULL while the thread is not running */

#endif
