#include <caml/mlvalues.h>

intnat machine_scale(intnat number) { return number * FACTOR; }
value machine_scale_boxed(value number) { return Val_long(machine_scale(Long_val(number))); }

value machine_is_arm(value unit) {
#ifdef __aarch64__
  return Val_true;
#else
  return Val_false;
#endif
}
