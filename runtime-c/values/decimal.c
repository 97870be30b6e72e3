/* Exact short cuts between everyday floats and their decimal text. Each declines what it cannot do exactly, and the C
 * library then does it. */
#include "values.h"

#include <math.h>

/* Each of these is exact. */
static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* %f, for a number and a precision small enough for 128 bits. */
static char *fixed_digits(char *end, double size, int64_t precision) {
  if (precision > 18 || !(size < 1e15)) return NULL;
  int exponent;
  uint64_t mantissa = (uint64_t)(frexp(size, &exponent) * 0x1p53), scale = (uint64_t)powers[precision];
  int shift = 53 - exponent > 120 ? 120 : 53 - exponent;
  uint64_t whole = shift < 64 ? mantissa >> shift : 0;
  __extension__ typedef unsigned __int128 wide;
  wide scaled = (wide)(shift < 64 ? mantissa - (whole << shift) : mantissa) * scale, half = (wide)1 << (shift - 1);
  uint64_t fraction = (uint64_t)(scaled >> shift);
  wide rest = scaled & (2 * half - 1);
  if (rest > half || (rest == half && (precision > 0 ? fraction : whole) & 1)) fraction++;
  if (fraction == scale) whole++, fraction = 0;
  if (precision > 0) {
    end = mlc_decimal_digits(end, scale + fraction);
    *end = '.';
  }
  return mlc_decimal_digits(end, whole);
}

/* %g, where that has no exponent. The four small powers are each just above the true one, so the tests are exact. */
static char *general_digits(char **end, double size, int64_t precision) {
  if (!(size >= 1e-4 && size < 1e15)) return NULL;
  int64_t whole_digits = size < 1 ? (size >= 1e-3) + (size >= 1e-2) + (size >= 1e-1) - 3 : 1;
  while (size >= 1 && size >= powers[whole_digits]) whole_digits++;
  int64_t decimals = precision - whole_digits;
  char *start = precision > 0 && decimals >= 0 ? fixed_digits(*end, size, decimals) : NULL;
  if (!start || !decimals) return start && *end - start == precision ? start : NULL;
  while ((*end)[-1] == '0') --*end;
  *end -= (*end)[-1] == '.';
  return start;
}

char *mlc_float_digits(char **end, char letter, int64_t precision, double size) {
  if (letter == 'f') return fixed_digits(*end, size, precision);
  return letter == 'g' ? general_digits(end, size, precision) : NULL;
}

/* The digits and the power of ten are both exact doubles, so one division rounds correctly. */
bool mlc_read_plain_float(const char *next, const char *end, double *number) {
  bool is_negative = *next == '-';
  const char *first = next += is_negative, *point = NULL;
  uint64_t digits = 0;
  for (; next < end && digits < (uint64_t)1 << 53; next++) {
    if (*next >= '0' && *next <= '9') digits = digits * 10 + (uint64_t)(*next - '0');
    else if (*next == '.' && !point && next > first) point = next;
    else return false;
  }
  ptrdiff_t decimals = point ? end - point - 1 : 0;
  if (first == end || digits >= (uint64_t)1 << 53 || decimals > 22) return false;
  double size = (double)digits / powers[decimals];
  *number = is_negative ? -size : size;
  return true;
}
