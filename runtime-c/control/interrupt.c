/* Interrupts. A signal, or a collection that finds a finaliser due, sets `mlc_state.interrupt`, and the next poll of
 * compiled code comes here. The library does the work, in two closures that are static, and so need no root. */
#include "control.h"

enum { SIGNALS, FINALISERS, ACTIONS };
static value actions[ACTIONS];

value mlc_set_signal_action(value closure) { return actions[SIGNALS] = closure, MLC_UNIT; }
value mlc_set_finaliser_action(value closure) { return actions[FINALISERS] = closure, MLC_UNIT; }

void mlc_interrupt(void) {
  mlc_state.interrupt = 0;
  for (size_t i = 0; i < ACTIONS && !mlc_state.exception; i++)
    if (actions[i]) mlc_call((value[MLC_MOST_ARGUMENTS + 1]){actions[i], MLC_UNIT});
  /* What was still waiting is for the next poll. */
  if (mlc_state.exception) mlc_state.interrupt = 1;
}

void mlc_poll(void) {
  mlc_interrupt();
  if (mlc_state.exception) mlc_state.young |= 1;
}
