/* Primitives of OCaml's runtime that programs declare for themselves and the library does not use. */
#include "values.h"

#include <math.h>

value mlc_compare(value a, value b);
value mlc_equal(value a, value b);
value mlc_hash(value count, value limit, value seed, value v);
value mlc_string_compare(value a, value b);
value mlc_string_equal(value a, value b);
value caml_make_vect(value count, value item);
value caml_floatarray_create(value count);
value caml_ml_output(value channel, value text, value start, value count);
value caml_classify_float_unboxed(double number);
double caml_sys_time_unboxed(value unit);
double caml_ldexp_float_unboxed(double number, int64_t exponent);
int32_t caml_int32_bits_of_float_unboxed(double number);
double caml_int32_float_of_bits_unboxed(int32_t bits);

value caml_compare(value a, value b) { return mlc_compare(a, b); }
value caml_equal(value a, value b) { return mlc_equal(a, b); }
value caml_hash(value count, value limit, value seed, value v) { return mlc_hash(count, limit, seed, v); }
value caml_string_hash(value seed, value text) { return mlc_hash(mlc_of_int(1), mlc_of_int(1), seed, text); }
value caml_string_compare(value a, value b) { return mlc_string_compare(a, b); }
value caml_bytes_compare(value a, value b) { return mlc_string_compare(a, b); }
value caml_string_equal(value a, value b) { return mlc_string_equal(a, b); }
value caml_bytes_equal(value a, value b) { return mlc_string_equal(a, b); }
value caml_int_compare(value a, value b) { return mlc_of_int(mlc_sign(a, b)); }
value caml_float_compare(value a, value b) { return mlc_compare(a, b); }
value caml_int32_compare(value a, value b) { return mlc_compare(a, b); }
value caml_int64_compare(value a, value b) { return mlc_compare(a, b); }
value caml_nativeint_compare(value a, value b) { return mlc_compare(a, b); }
value caml_array_make(value count, value item) { return caml_make_vect(count, item); }
value caml_array_create_float(value count) { return caml_floatarray_create(count); }
value caml_make_float_vect(value count) { return caml_floatarray_create(count); }
value caml_ml_output_bytes(value channel, value bytes, value start, value count) {
  return caml_ml_output(channel, bytes, start, count);
}
value caml_classify_float(value number) { return caml_classify_float_unboxed(mlc_double(number)); }
value caml_sys_time(value unit) { return mlc_box_double(caml_sys_time_unboxed(unit)); }
value caml_power_float(value x, value y) { return mlc_box_double(pow(mlc_double(x), mlc_double(y))); }

/* Each function of the C library, on raw floats and on boxed ones. */
#define UNARY(name)                                \
  double caml_##name(double x) { return name(x); } \
  value caml_##name##_float(value x) { return mlc_box_double(name(mlc_double(x))); }
#define BINARY(name)                                            \
  double caml_##name(double x, double y) { return name(x, y); } \
  value caml_##name##_float(value x, value y) { return mlc_box_double(name(mlc_double(x), mlc_double(y))); }

UNARY(sqrt) UNARY(cbrt) UNARY(exp) UNARY(exp2) UNARY(expm1) UNARY(log) UNARY(log2) UNARY(log10) UNARY(log1p)
UNARY(sin) UNARY(cos) UNARY(tan) UNARY(asin) UNARY(acos) UNARY(atan) UNARY(erf) UNARY(erfc)
UNARY(sinh) UNARY(cosh) UNARY(tanh) UNARY(asinh) UNARY(acosh) UNARY(atanh)
UNARY(ceil) UNARY(floor) UNARY(trunc) UNARY(round)
BINARY(atan2) BINARY(hypot) BINARY(fmod) BINARY(copysign) BINARY(nextafter)

double caml_fma(double x, double y, double z) { return fma(x, y, z); }
value caml_fma_float(value x, value y, value z) {
  return mlc_box_double(fma(mlc_double(x), mlc_double(y), mlc_double(z)));
}
value caml_signbit_float(value x) { return mlc_of_int(signbit(mlc_double(x)) != 0); }
value caml_ldexp_float(value x, value exponent) {
  return mlc_box_double(caml_ldexp_float_unboxed(mlc_double(x), mlc_to_int(exponent)));
}
value caml_int32_bits_of_float(value x) {
  return mlc_box_int(&mlc_int32_ops, caml_int32_bits_of_float_unboxed(mlc_double(x)));
}
value caml_int32_float_of_bits(value bits) {
  return mlc_box_double(caml_int32_float_of_bits_unboxed((int32_t)mlc_boxed_int(bits)));
}
