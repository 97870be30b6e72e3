/* Making exceptions for stubs, and raising them. */
#include "stubs.h"

#include "../include/caml/sys.h"
#include "../system/system.h"

value caml_exception_constant(value constructor) { return constructor; }
value caml_exception_with_arg(value constructor, value argument) { return mlc_pair(constructor, argument); }
value caml_exception_with_string(value constructor, const char *message) {
  return mlc_pair(constructor, mlc_copy_string(message));
}

value caml_exception_with_args(value constructor, int count, value arguments[]) {
  value exception = mlc_alloc(1 + count, 0);
  mlc_fields(exception)[0] = constructor;
  memcpy(mlc_fields(exception) + 1, arguments, (size_t)count * sizeof(value));
  return exception;
}

value caml_exception_failure(const char *message) { return caml_exception_failure_value(mlc_copy_string(message)); }
value caml_exception_failure_value(value message) { return mlc_pair(MLC_EXCEPTION(Failure), message); }
value caml_exception_invalid_argument(const char *message) {
  return caml_exception_invalid_argument_value(mlc_copy_string(message));
}
value caml_exception_invalid_argument_value(value message) {
  return mlc_pair(MLC_EXCEPTION(Invalid_argument), message);
}
value caml_exception_sys_error(value message) { return mlc_pair(MLC_EXCEPTION(Sys_error), message); }
value caml_exception_array_bound_error(void) { return caml_exception_invalid_argument("index out of bounds"); }

#define CONSTANT(name, constructor)                                        \
  value caml_exception_##name(void) { return MLC_EXCEPTION(constructor); } \
  void caml_raise_##name(void) { caml_raise(MLC_EXCEPTION(constructor)); }
CONSTANT(out_of_memory, Out_of_memory)
CONSTANT(stack_overflow, Stack_overflow)
CONSTANT(end_of_file, End_of_file)
CONSTANT(zero_divide, Division_by_zero)
CONSTANT(not_found, Not_found)
CONSTANT(sys_blocked_io, Sys_blocked_io)

void caml_raise(value exception) { mlc_raise(exception), mlc_leave_stub(); }
void caml_raise_constant(value constructor) { caml_raise(constructor); }
void caml_raise_with_arg(value constructor, value argument) { caml_raise(mlc_pair(constructor, argument)); }
void caml_raise_with_string(value constructor, const char *message) {
  caml_raise(caml_exception_with_string(constructor, message));
}
void caml_raise_with_args(value constructor, int count, value arguments[]) {
  caml_raise(caml_exception_with_args(constructor, count, arguments));
}

void caml_failwith(const char *message) { caml_raise(caml_exception_failure(message)); }
void caml_failwith_value(value message) { caml_raise(caml_exception_failure_value(message)); }
void caml_invalid_argument(const char *message) { caml_raise(caml_exception_invalid_argument(message)); }
void caml_invalid_argument_value(value message) { caml_raise(caml_exception_invalid_argument_value(message)); }
void caml_raise_sys_error(value message) { caml_raise(caml_exception_sys_error(message)); }
void caml_array_bound_error(void) { caml_raise(caml_exception_array_bound_error()); }
void caml_sys_error(value name) { mlc_system_error(name), mlc_leave_stub(); }
