/* Raising. Each leaves the stub at once. */
#ifndef CAML_FAIL_H
#define CAML_FAIL_H

#include "mlvalues.h"

CAMLextern CAMLnoret void caml_raise(value exception);
CAMLextern CAMLnoret void caml_raise_constant(value constructor);
CAMLextern CAMLnoret void caml_raise_with_arg(value constructor, value argument);
CAMLextern CAMLnoret void caml_raise_with_args(value constructor, int count, value arguments[]);
CAMLextern CAMLnoret void caml_raise_with_string(value constructor, const char *message);
CAMLextern CAMLnoret void caml_failwith(const char *message);
CAMLextern CAMLnoret void caml_failwith_value(value message);
CAMLextern CAMLnoret void caml_invalid_argument(const char *message);
CAMLextern CAMLnoret void caml_invalid_argument_value(value message);
CAMLextern CAMLnoret void caml_raise_sys_error(value message);
CAMLextern CAMLnoret void caml_raise_out_of_memory(void);
CAMLextern CAMLnoret void caml_raise_stack_overflow(void);
CAMLextern CAMLnoret void caml_raise_end_of_file(void);
CAMLextern CAMLnoret void caml_raise_zero_divide(void);
CAMLextern CAMLnoret void caml_raise_not_found(void);
CAMLextern CAMLnoret void caml_raise_sys_blocked_io(void);
CAMLextern CAMLnoret void caml_array_bound_error(void);

Caml_inline value caml_get_value_or_raise(caml_result result) {
  if (result.is_exception) caml_raise(result.data);
  return result.data;
}

#endif
