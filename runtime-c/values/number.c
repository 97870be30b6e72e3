/* Boxed integers, and numbers read from text or taken apart. */
#include "values.h"

#include <math.h>
#include <stdlib.h>

static int order_ints(value a, value b) { return mlc_sign(mlc_boxed_int(a), mlc_boxed_int(b)); }
static int64_t hash_int64(value box) { return mlc_boxed_int(box) ^ mlc_boxed_int(box) >> 32; }
static int64_t hash_signed(value box) { return hash_int64(box) ^ mlc_boxed_int(box) >> 63; }

const struct mlc_custom_ops mlc_int32_ops = {.name = "_i", .compare = order_ints, .hash = hash_signed};
const struct mlc_custom_ops mlc_int64_ops = {.name = "_j", .compare = order_ints, .hash = hash_int64};
const struct mlc_custom_ops mlc_nativeint_ops = {.name = "_n", .compare = order_ints, .hash = hash_signed};

char *mlc_decimal_digits(char *end, uint64_t number) {
  for (; number >= 100; number /= 100) {
    unsigned pair = (unsigned)(number % 100);
    *--end = (char)('0' + pair % 10);
    *--end = (char)('0' + pair / 10);
  }
  *--end = (char)('0' + number % 10);
  if (number >= 10) *--end = (char)('0' + number / 10);
  return end;
}

value mlc_string_of_int(value tagged) {
  int64_t number = mlc_to_int(tagged);
  char room[24], *end = room + sizeof room;
  char *start = mlc_decimal_digits(end, (uint64_t)(number < 0 ? -number : number));
  if (number < 0) *--start = '-';
  return mlc_copy_bytes(start, end - start);
}

static unsigned digit_value(char letter) {
  if (letter >= '0' && letter <= '9') return (unsigned)(letter - '0');
  letter |= 32;
  return letter >= 'a' && letter <= 'f' ? (unsigned)(letter - 'a' + 10) : 16;
}

/* A decimal must fit `bits` with its sign; after a prefix the digits may fill all the bits. */
static bool parse_integer(value text, int bits, int64_t *result) {
  const char *next = mlc_bytes(text), *end = next + mlc_string_length(text);
  bool negative = *next == '-';
  if (negative || *next == '+') next++;
  unsigned base = 0;
  if (*next == '0') switch (next[1]) {
    case 'x':
    case 'X': base = 16; break;
    case 'o':
    case 'O': base = 8; break;
    case 'b':
    case 'B': base = 2; break;
    case 'u':
    case 'U': base = 10; break;
    }
  uint64_t limit = base ? UINT64_MAX >> (64 - bits) : ((uint64_t)1 << (bits - 1)) - !negative, magnitude = 0;
  if (base) next += 2;
  else base = 10;
  if (digit_value(*next) >= base) return false;
  for (; next < end; next++) {
    if (*next == '_') continue;
    unsigned digit = digit_value(*next);
    if (digit >= base || __builtin_mul_overflow(magnitude, (uint64_t)base, &magnitude) ||
        __builtin_add_overflow(magnitude, (uint64_t)digit, &magnitude))
      return false;
  }
  *result = (int64_t)((negative ? -magnitude : magnitude) << (64 - bits)) >> (64 - bits);
  return magnitude <= limit;
}

value caml_int_of_string(value text) {
  int64_t number;
  return parse_integer(text, 63, &number) ? mlc_of_int(number) : mlc_fail("int_of_string");
}

static value boxed_of_string(value text, int bits, const struct mlc_custom_ops *ops, const char *failure) {
  int64_t number;
  return parse_integer(text, bits, &number) ? mlc_box_int(ops, number) : mlc_fail(failure);
}
value caml_int32_of_string(value text) { return boxed_of_string(text, 32, &mlc_int32_ops, "Int32.of_string"); }
value caml_int64_of_string(value text) { return boxed_of_string(text, 64, &mlc_int64_ops, "Int64.of_string"); }
value caml_nativeint_of_string(value text) {
  return boxed_of_string(text, 64, &mlc_nativeint_ops, "Nativeint.of_string");
}

value caml_float_of_string(value text) {
  int64_t length = mlc_string_length(text);
  char *digits = mlc_bytes(text), *end = digits + length, *stop;
  double number;
  if (mlc_read_plain_float(digits, end, &number)) return mlc_box_double(number);
  if (memchr(digits, '_', (size_t)length)) {
    end = digits = mlc_bytes(mlc_alloc_string(length));
    for (int64_t i = 0; i < length; i++)
      if (mlc_bytes(text)[i] != '_') *end++ = mlc_bytes(text)[i];
    *end = 0;
  }
  number = strtod(digits, &stop);
  return stop == end && end != digits ? mlc_box_double(number) : mlc_fail("float_of_string");
}

value caml_classify_float_unboxed(double number) {
  switch (fpclassify(number)) {
  case FP_NORMAL: return mlc_of_int(0);
  case FP_SUBNORMAL: return mlc_of_int(1);
  case FP_ZERO: return mlc_of_int(2);
  case FP_INFINITE: return mlc_of_int(3);
  default: return mlc_of_int(4);
  }
}

value caml_signbit(double number) { return mlc_of_int(signbit(number) != 0); }

double caml_ldexp_float_unboxed(double number, int64_t exponent) {
  return ldexp(number, exponent > 100000 ? 100000 : exponent < -100000 ? -100000 : (int)exponent);
}

value caml_frexp_float(value number) {
  int exponent = 0;
  value fraction = mlc_box_double(frexp(mlc_double(number), &exponent));
  return mlc_pair(fraction, mlc_of_int(exponent));
}

value caml_modf_float(value number) {
  double whole;
  value fraction = mlc_box_double(modf(mlc_double(number), &whole));
  return mlc_pair(fraction, mlc_box_double(whole));
}

int32_t caml_int32_bits_of_float_unboxed(double number) {
  int32_t bits;
  memcpy(&bits, &(float){(float)number}, sizeof bits);
  return bits;
}

double caml_int32_float_of_bits_unboxed(int32_t bits) {
  float number;
  memcpy(&number, &bits, sizeof number);
  return number;
}
