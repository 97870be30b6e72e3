/* The text of one conversion of a format. */
#include "values.h"

#include <math.h>
#include <stdio.h>

/* The fields of CamlinternalFormatBasics.spec. A width or precision below zero is absent. */
enum { LEFT = 1, ZEROS = 2, PLUS = 4, SPACE = 8, ALTERNATE = 16 };
struct spec {
  char letter;
  int flags;
  int64_t width, precision;
};

static struct spec read_spec(value spec) {
  return (struct spec){(char)mlc_int_field(spec, 1), (int)mlc_int_field(spec, 2), mlc_int_field(spec, 3),
                       mlc_int_field(spec, 4)};
}

static char sign_of(struct spec spec, bool negative) {
  return negative ? '-' : spec.flags & PLUS ? '+' : spec.flags & SPACE ? ' ' : 0;
}

/* Lays out a sign (if not 0), `zeros` zeros and a body. Zeros go after the sign, or else after a `0x`. */
static value lay_out(struct spec spec, char sign, int64_t zeros, const char *body, int64_t count) {
  int64_t used = (sign != 0) + zeros + count, spaces = spec.width > used ? spec.width - used : 0;
  if (used + spaces >= MLC_MAX_WORDS * 8) return mlc_invalid_argument("Bytes.create");
  value text = mlc_try_alloc_string(used + spaces);
  if (!text) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
  char *next = mlc_bytes(text);
  if (spec.flags & ZEROS) zeros += spaces, spaces = 0;
  if (spaces > 0) {
    memset(spec.flags & LEFT ? next + used : next, ' ', (size_t)spaces);
    if (!(spec.flags & LEFT)) next += spaces;
  }
  if (sign) *next++ = sign;
  if (zeros > 0) {
    if (!sign && count > 1 && body[0] == '0' && (body[1] | 32) == 'x') *next++ = *body++, *next++ = *body++, count -= 2;
    memset(next, '0', (size_t)zeros);
  }
  memcpy(next + zeros, body, (size_t)count);
  return text;
}

value mlc_convert_string(value spec, value text) {
  int64_t length = mlc_string_length(text);
  return mlc_int_field(spec, 3) <= length ? text : lay_out(read_spec(spec), 0, 0, mlc_bytes(text), length);
}

static char *power_digits(char *end, uint64_t number, int bits, bool capitals) {
  do *--end = (capitals ? "0123456789ABCDEF" : "0123456789abcdef")[number & ((1u << bits) - 1)];
  while (number >>= bits);
  return end;
}

static char *grouped_digits(char *end, uint64_t number) {
  for (int count = 0; count == 0 || number > 0; count++, number /= 10) {
    if (count > 0 && count % 3 == 0) *--end = '_';
    *--end = (char)('0' + number % 10);
  }
  return end;
}

static value convert_integer(struct spec spec, int64_t bits, int64_t number) {
  bool is_signed = spec.letter == 'd' || spec.letter == 'i', alternate = spec.flags & ALTERNATE;
  uint64_t magnitude = is_signed && number < 0 ? -(uint64_t)number : (uint64_t)number & UINT64_MAX >> (64 - bits);
  char room[32], *end = room + sizeof room, *start;
  if (is_signed || spec.letter == 'u')
    start = alternate && !(spec.flags & (PLUS | SPACE)) ? grouped_digits(end, magnitude)
                                                        : mlc_decimal_digits(end, magnitude);
  else start = power_digits(end, magnitude, spec.letter == 'o' ? 3 : 4, spec.letter == 'X');
  if (alternate && magnitude != 0 && spec.letter == 'o') *--start = '0';
  int64_t zeros = spec.precision > end - start ? spec.precision - (end - start) : 0;
  if (alternate && magnitude != 0 && (spec.letter | 32) == 'x') *--start = spec.letter, *--start = '0';
  if (spec.precision >= 0) spec.flags &= ~ZEROS;
  return lay_out(spec, is_signed ? sign_of(spec, number < 0) : 0, zeros, start, end - start);
}

value mlc_convert_integer(value spec, int64_t bits, int64_t number) {
  return convert_integer(read_spec(spec), bits, number);
}

static value hexadecimal(struct spec spec, char sign, double size) {
  uint64_t bits;
  memcpy(&bits, &size, sizeof bits);
  int exponent = (int)(bits >> 52);
  uint64_t mantissa = (bits & (((uint64_t)1 << 52) - 1)) | (uint64_t)(exponent != 0) << 52;
  exponent = exponent != 0 ? exponent - 1023 : mantissa != 0 ? -1022 : 0;
  int64_t digits = spec.precision;
  if (digits < 0) {
    digits = mantissa ? 13 - __builtin_ctzll(mantissa) / 4 : 0;
  } else if (digits < 13) {
    uint64_t unit = (uint64_t)1 << (52 - 4 * digits);
    mantissa = (mantissa + unit / 2 - !(mantissa & unit)) & ~(unit - 1);
  }
  value room = mlc_try_alloc_string(digits + 16);
  if (!room) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
  bool capitals = spec.letter == 'H';
  char *start = mlc_bytes(room), *next = start + sprintf(start, capitals ? "0X%d" : "0x%d", (int)(mantissa >> 52));
  if (digits > 0) *next++ = '.';
  for (int64_t i = 0; i < digits; i++, next++)
    power_digits(next + 1, i < 13 ? mantissa >> (48 - 4 * i) & 15 : 0, 4, capitals);
  next += sprintf(next, capitals ? "P%+d" : "p%+d", exponent);
  return lay_out(spec, sign, 0, start, next - start);
}

static value lay_out_word(struct spec spec, char sign, const char *word) {
  return lay_out(spec, sign, 0, word, (int64_t)strlen(word));
}

value mlc_convert_float(value description, double number) {
  struct spec spec = read_spec(description);
  char sign = sign_of(spec, signbit(number));
  double size = fabs(number);
  bool is_source = spec.letter == 'F';
  if (is_source && !isfinite(size))
    return lay_out_word(spec, 0, isnan(size) ? "nan" : number < 0 ? "neg_infinity" : "infinity");
  if (spec.letter == 'h' && !isfinite(size)) return lay_out_word(spec, sign, isnan(size) ? "nan" : "infinity");
  if (spec.letter == 'H' && !isfinite(size)) return lay_out_word(spec, sign, isnan(size) ? "NAN" : "INFINITY");
  if ((spec.letter | 32) == 'h' || (is_source && spec.flags & ALTERNATE)) return hexadecimal(spec, sign, size);

  int64_t precision = spec.precision >= 0 ? spec.precision : is_source ? 12 : 6;
  char room[400], *end = room + sizeof room, *text = mlc_float_digits(&end, spec.letter, precision, size);
  if (text) return lay_out(spec, sign, 0, text, end - text);
  text = room;
  if (precision > 60) {
    value larger = precision < 1 << 30 ? mlc_try_alloc_string(precision + 400) : 0;
    if (!larger) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
    text = mlc_bytes(larger);
  }
  int count = sprintf(text, (char[]){'%', '.', '*', is_source ? 'g' : spec.letter, 0}, (int)precision, size);
  if (is_source && !strpbrk(text, ".e")) text[count++] = '.';
  return lay_out(spec, sign, 0, text, count);
}

/* The primitives that take a format in C's notation. */

static int64_t read_digits(const char **next) {
  int64_t number = 0;
  for (; **next >= '0' && **next <= '9' && number < INT32_MAX; ++*next) number = number * 10 + (**next - '0');
  return number;
}

value caml_format_float(value format, value number) {
  char room[64], *end = room + sizeof room, *start;
  const char *next = mlc_bytes(format);
  if (*next++ == '%') {
    int64_t precision = *next == '.' ? (next++, read_digits(&next)) : 6;
    if (*next && !next[1] && (start = mlc_float_digits(&end, *next, precision, fabs(mlc_double(number))))) {
      if (signbit(mlc_double(number))) *--start = '-';
      return mlc_copy_bytes(start, end - start);
    }
  }
  int count = snprintf(room, sizeof room, mlc_bytes(format), mlc_double(number));
  if (count < 0) return mlc_invalid_argument("format_float");
  if (count < (int)sizeof room) return mlc_copy_bytes(room, count);
  value text = mlc_alloc_string(count);
  snprintf(mlc_bytes(text), (size_t)count + 1, mlc_bytes(format), mlc_double(number));
  return text;
}

static value format_integer(value format, int bits, int64_t number) {
  static const char flags[] = "-0+ #";
  const char *next = mlc_bytes(format), *flag;
  if (*next++ != '%') return mlc_invalid_argument("format_int: bad format");
  struct spec spec = {mlc_bytes(format)[mlc_string_length(format) - 1], 0, 0, -1};
  for (; *next && (flag = strchr(flags, *next)); next++) spec.flags |= 1 << (flag - flags);
  if (spec.flags & LEFT) spec.flags &= ~ZEROS;
  if (strchr("diu", spec.letter)) spec.flags &= ~ALTERNATE;
  spec.width = read_digits(&next);
  if (*next++ == '.') spec.precision = read_digits(&next);
  return convert_integer(spec, bits, number);
}

value caml_format_int(value format, value number) { return format_integer(format, 63, mlc_to_int(number)); }
value caml_int32_format(value format, value number) { return format_integer(format, 32, mlc_boxed_int(number)); }
value caml_int64_format(value format, value number) { return format_integer(format, 64, mlc_boxed_int(number)); }
value caml_nativeint_format(value format, value number) { return format_integer(format, 64, mlc_boxed_int(number)); }
