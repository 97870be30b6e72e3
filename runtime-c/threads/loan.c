/* Lending a string to a call that waits. Only a young one moves, and that is short enough to copy to the stack. */
#include "../control/control.h"
#include "../heap/heap.h"
#include "threads.h"

#ifdef MLC_THREADS

#include <string.h>

_Static_assert(sizeof((struct mlc_loan *)0)->copy >= MLC_MOST_WORDS * 8, "a young string fits");

void mlc_lend(struct mlc_loan *loan, value string, int64_t start, int64_t count) {
  loan->held[0] = string, loan->start = start;
  mlc_hold(loan->held, 1);
  loan->bytes = mlc_bytes(string) + start;
  if (mlc_is_young(string)) loan->bytes = memcpy(loan->copy, loan->bytes, (size_t)count);
}

value mlc_end_loan(struct mlc_loan *loan, int64_t written) {
  if (written > 0 && loan->bytes == loan->copy)
    memcpy(mlc_bytes(loan->held[0]) + loan->start, loan->copy, (size_t)written);
  mlc_state.roots = (uint64_t)loan->held[1];
  return loan->held[0];
}

#endif
