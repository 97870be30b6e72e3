/* Calling compiled code from C, which only a primitive that is handed the roots may do. */
#include "../heap/heap.h"
#include "control.h"

value mlc_call(const value *words) {
  uint64_t roots = mlc_state.roots;
  value result = mlc_state.system_stack ? mlc_fibers->enter_outside(words) : mlc_enter(words);
  mlc_state.roots = roots;
  return result;
}
