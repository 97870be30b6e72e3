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

/* These only make the exception. */
CAMLextern value caml_exception_constant(value constructor);
CAMLextern value caml_exception_with_arg(value constructor, value argument);
CAMLextern value caml_exception_with_args(value constructor, int count, value arguments[]);
CAMLextern value caml_exception_with_string(value constructor, const char *message);
CAMLextern value caml_exception_failure(const char *message);
CAMLextern value caml_exception_failure_value(value message);
CAMLextern value caml_exception_invalid_argument(const char *message);
CAMLextern value caml_exception_invalid_argument_value(value message);
CAMLextern value caml_exception_sys_error(value message);
CAMLextern value caml_exception_out_of_memory(void);
CAMLextern value caml_exception_stack_overflow(void);
CAMLextern value caml_exception_end_of_file(void);
CAMLextern value caml_exception_zero_divide(void);
CAMLextern value caml_exception_not_found(void);
CAMLextern value caml_exception_sys_blocked_io(void);
CAMLextern value caml_exception_array_bound_error(void);

Caml_inline value caml_get_value_or_raise(caml_result result) {
  if (result.is_exception) caml_raise(result.data);
  return result.data;
}

#endif
