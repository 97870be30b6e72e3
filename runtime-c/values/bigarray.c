/* Comparing, hashing and making bigarrays, and the floats narrower than a double that they hold. */
#include "values.h"

#include <math.h>

/* The record of stdlib/bigarray.ml, and the constructors of its `kind`. */
enum { DATA, START, DIM1, DIM2, DIM3, KIND, BASE, DIMS };
enum {
  FLOAT32,
  FLOAT64,
  INT8,
  UINT8,
  INT16,
  UINT16,
  INT32,
  INT64,
  INT,
  NATIVEINT,
  COMPLEX32,
  COMPLEX64,
  CHAR,
  FLOAT16
};

double mlc_float_of_half(int64_t bits) {
  int exponent = bits >> 10 & 31, fraction = bits & 1023;
  double size = exponent == 31 ? (fraction ? NAN : INFINITY)
                : exponent     ? ldexp(1024 + fraction, exponent - 25)
                               : ldexp(fraction, -24);
  return bits & 0x8000 ? -size : size;
}

/* Through a single, as OCaml rounds. */
int64_t mlc_half_of_float(double number) {
  int sign = signbit(number) ? 0x8000 : 0, exponent;
  double size = fabs((double)(float)number);
  if (!(size < 65520)) return sign | (isnan(size) ? 0x7E00 : 0x7C00);
  frexp(size, &exponent);
  if (size < 0x1p-14) exponent = -13;
  return sign | (((exponent + 13) << 10) + (int)nearbyint(ldexp(size, 11 - exponent)));
}

static int kind_of(value array) { return (int)mlc_int_field(array, KIND); }
static bool holds_floats(int kind) {
  return kind <= FLOAT64 || kind == COMPLEX32 || kind == COMPLEX64 || kind == FLOAT16;
}
static const void *items(value array) { return mlc_bytes(mlc_field(array, DATA)) + mlc_int_field(array, START); }

/* A complex number counts as two. */
static int64_t count_numbers(value array) {
  value dims = mlc_field(array, DIMS);
  int64_t count = kind_of(array) == COMPLEX32 || kind_of(array) == COMPLEX64 ? 2 : 1;
  for (int64_t i = 0; i < mlc_words(dims); i++) count *= mlc_int_field(dims, i);
  return count;
}

static double float_at(value array, int64_t i) {
  switch (kind_of(array)) {
  case FLOAT16: return mlc_float_of_half(((const uint16_t *)items(array))[i]);
  case FLOAT32:
  case COMPLEX32: return ((const float *)items(array))[i];
  default: return ((const double *)items(array))[i];
  }
}

static int64_t int_at(value array, int64_t i) {
  switch (kind_of(array)) {
  case INT8: return ((const int8_t *)items(array))[i];
  case UINT8:
  case CHAR: return ((const uint8_t *)items(array))[i];
  case INT16: return ((const int16_t *)items(array))[i];
  case UINT16: return ((const uint16_t *)items(array))[i];
  case INT32: return ((const int32_t *)items(array))[i];
  default: return ((const int64_t *)items(array))[i];
  }
}

int mlc_order_bigarrays(value a, value b, bool total) {
  value dims = mlc_field(a, DIMS), other = mlc_field(b, DIMS);
  int order = mlc_sign(mlc_field(b, BASE), mlc_field(a, BASE));
  if (order == 0) order = mlc_sign(kind_of(b), kind_of(a));
  if (order == 0) order = mlc_sign(mlc_words(other), mlc_words(dims));
  for (int64_t i = 0; order == 0 && i < mlc_words(dims); i++) order = mlc_sign(mlc_field(dims, i), mlc_field(other, i));
  for (int64_t i = 0, count = count_numbers(a); order == 0 && i < count; i++)
    order = holds_floats(kind_of(a)) ? mlc_order_doubles(float_at(a, i), float_at(b, i), total)
                                     : mlc_sign(int_at(a, i), int_at(b, i));
  return order;
}

uint32_t mlc_hash_bigarray(value array) {
  uint32_t hash = 0;
  for (int64_t i = 0, count = count_numbers(array); i < count && i < 64; i++)
    hash =
        holds_floats(kind_of(array)) ? mlc_mix_double(hash, float_at(array, i)) : mlc_mix_int(hash, int_at(array, i));
  return hash;
}

value mlc_make_bigarray(value data, value start, value kind, value layout, value dims) {
  value fields[] = {[DATA] = data, [START] = start, [KIND] = kind, [BASE] = layout, [DIMS] = dims};
  for (int i = 0; i < 3; i++) fields[DIM1 + i] = i < mlc_words(dims) ? mlc_field(dims, i) : mlc_of_int(1);
  return mlc_block(MLC_TAG_BIGARRAY, MLC_COUNT(fields), fields);
}

struct mlc_bigarray mlc_view_bigarray(value array) {
  return (struct mlc_bigarray){items(array), count_numbers(array), kind_of(array), mlc_int_field(array, BASE),
                               mlc_field(array, DIMS)};
}

struct mlc_item mlc_bigarray_item(int kind) {
  static const struct mlc_item known[] = {
      [FLOAT32] = {1, 4, 0},   [FLOAT64] = {1, 8, 0},    [INT8] = {1, 1, 0},  [UINT8] = {1, 1, 0},
      [INT16] = {1, 2, 0},     [UINT16] = {1, 2, 0},     [INT32] = {1, 4, 0}, [INT64] = {1, 8, 0},
      [INT] = {1, 8, 31},      [NATIVEINT] = {1, 8, 32}, [CHAR] = {1, 1, 0},  [COMPLEX32] = {2, 4, 0},
      [COMPLEX64] = {2, 8, 0}, [FLOAT16] = {1, 2, 0}};
  return (size_t)kind < MLC_COUNT(known) ? known[kind] : (struct mlc_item){0, 0, 0};
}
