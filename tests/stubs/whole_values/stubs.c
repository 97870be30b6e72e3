#include <caml/alloc.h>
#include <caml/fail.h>
#include <caml/intext.h>
#include <caml/memory.h>

value through_block(value v, value room) {
  static char bytes[4096];
  return caml_input_value_from_block(bytes, caml_output_value_to_block(v, Val_emptylist, bytes, Long_val(room)));
}

value through_malloc(value v) {
  char *bytes;
  intnat length;
  caml_output_value_to_malloc(v, Val_emptylist, &bytes, &length);
  return caml_input_value_from_malloc(bytes, 0);
}

value exceptions(value unit) {
  CAMLparam1(unit);
  CAMLlocal2(failure, bounds);
  char *text = caml_stat_strconcat(3, "a", "", "bc");
  failure = caml_exception_failure(text);
  caml_stat_free(text);
  bounds = caml_exception_array_bound_error();
  CAMLreturn(caml_alloc_6(0, failure, bounds, caml_exception_not_found(), caml_exception_zero_divide(),
                          caml_exception_end_of_file(), caml_exception_stack_overflow()));
}

value swap_item(value items, value index, value seen, value v) {
  return Val_bool(caml_atomic_cas_field(items, Long_val(index), seen, v));
}
