/* Interrupts. A signal, a collection that finds a finaliser due, or another thread sets `mlc_state.interrupt`, and the
 * next poll of compiled code comes here. The library does the work, in two closures that are static, and so need no
 * root. */
#include "../threads/threads.h"
#include "control.h"

enum { SIGNALS, FINALISERS, ACTIONS };
static value actions[ACTIONS];

value mlc_set_signal_action(value closure) { return MLC_STORE(actions[SIGNALS], closure), MLC_UNIT; }
value mlc_set_finaliser_action(value closure) { return MLC_STORE(actions[FINALISERS], closure), MLC_UNIT; }

void mlc_interrupt(void) {
#ifdef MLC_THREADS
  /* No reason for the interrupt may be read before it is cleared. */
  __atomic_exchange_n(&mlc_state.interrupt, 0, __ATOMIC_SEQ_CST);
  mlc_give_way();
#else
  mlc_state.interrupt = 0;
#endif
  for (size_t i = 0; i < ACTIONS && !mlc_state.exception; i++)
    if (MLC_LOAD(actions[i])) mlc_call((value[MLC_MOST_ARGUMENTS + 1]){MLC_LOAD(actions[i]), MLC_UNIT});
  /* What was still waiting is for the next poll. */
  if (mlc_state.exception) mlc_set_interrupt(&mlc_state);
}

void mlc_poll(void) {
  mlc_interrupt();
  if (mlc_state.exception) mlc_state.young |= 1;
}
