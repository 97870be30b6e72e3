/* Applying a closure to any number of arguments. */
#include "stubs.h"

/* Compiled code for `fun f x -> f x`, which alone can make a partial application. It is static. */
static value applier;

value mlc_set_applier(value closure) { return applier = closure, MLC_UNIT; }

caml_result caml_callbackN_res(value closure, int count, value arguments[]) {
  CAMLparamN(arguments, count);
  for (int at = 0; at < count && !mlc_state.exception;) {
    value words[MLC_MOST_ARGUMENTS + 1] = {applier, closure, arguments[at]};
    int arity = (int)mlc_int_field(closure, 1);
    if (arity <= count - at) words[0] = closure, memcpy(words + 1, arguments + at, (size_t)arity * sizeof(value));
    at += words[0] == closure ? arity : 1;
    closure = mlc_call(words);
  }
  value exception = mlc_state.exception;
  mlc_state.exception = 0;
  CAMLreturnT(caml_result, exception ? Result_exception(exception) : Result_value(closure));
}

value caml_callbackN_exn(value closure, int count, value arguments[]) {
  caml_result result = caml_callbackN_res(closure, count, arguments);
  return result.is_exception ? Make_exception_result(result.data) : result.data;
}

value caml_callbackN(value closure, int count, value arguments[]) {
  return caml_get_value_or_raise(caml_callbackN_res(closure, count, arguments));
}

#define OF_FEW_ARGUMENTS(type, form)                                                                           \
  type caml_callback##form(value f, value a) { return caml_callbackN##form(f, 1, (value[]){a}); }              \
  type caml_callback2##form(value f, value a, value b) { return caml_callbackN##form(f, 2, (value[]){a, b}); } \
  type caml_callback3##form(value f, value a, value b, value c) {                                              \
    return caml_callbackN##form(f, 3, (value[]){a, b, c});                                                     \
  }
OF_FEW_ARGUMENTS(value, )
OF_FEW_ARGUMENTS(value, _exn)
OF_FEW_ARGUMENTS(caml_result, _res)
