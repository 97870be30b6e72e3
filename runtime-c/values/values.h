/* Reading and making values, and what the primitives on them share. */
#ifndef MLC_VALUES_H
#define MLC_VALUES_H

#include "../mlc.h"

#include <string.h>

#define MLC_NONE mlc_of_int(0)
#define MLC_COUNT(array) (sizeof(array) / sizeof *(array))

static inline value mlc_field(value block, int64_t index) { return mlc_fields(block)[index]; }
static inline int64_t mlc_int_field(value block, int64_t index) { return mlc_to_int(mlc_fields(block)[index]); }
static inline double mlc_double(value box) { return mlc_doubles(box)[0]; }
static inline int64_t mlc_boxed_int(value box) { return mlc_fields(box)[1]; }
static inline int mlc_sign(int64_t a, int64_t b) { return (a > b) - (a < b); }

static inline value mlc_block(int tag, int64_t count, const value *fields) {
  value block = mlc_alloc(count, tag);
  memcpy(mlc_fields(block), fields, (size_t)count * sizeof(value));
  return block;
}
static inline value mlc_pair(value first, value second) { return mlc_block(0, 2, (value[]){first, second}); }
static inline value mlc_some(value content) { return mlc_block(0, 1, &content); }
static inline value mlc_box_int(const struct mlc_custom_ops *ops, int64_t number) {
  return mlc_block(MLC_TAG_CUSTOM, 2, (value[]){mlc_of_fields(ops), number});
}

/* Whether C sees the whole string, which it does not past a zero byte. */
static inline bool mlc_is_c_string(value text) { return (int64_t)strlen(mlc_bytes(text)) == mlc_string_length(text); }

/* Floats as `compare` orders them. MLC_UNORDERED stands for a nan when not `total`. */
enum { MLC_UNORDERED = 2 };
static inline int mlc_order_doubles(double a, double b, bool total) {
  if (a < b) return -1;
  if (a > b) return 1;
  if (a == b) return 0;
  return total ? (a == a) - (b == b) : MLC_UNORDERED;
}

/* compare.c: a custom block's `compare` sets this if it meets a nan. */
extern MLC_PER_THREAD bool mlc_met_nan;
/* stubs/roots.c sets this, since a stub tells of a nan in its own way. */
extern int (*mlc_compare_customs)(const struct mlc_custom_ops *ops, value a, value b);

/* number.c: writes the digits backwards from `end`, and gives their start. */
char *mlc_decimal_digits(char *end, uint64_t number);

/* decimal.c. Writes a number that is not negative as C's `%f` or `%g` does, in the 40 bytes before `*end`, which it
 * may lower. Gives the start, or NULL. */
char *mlc_float_digits(char **end, char letter, int64_t precision, double size);
bool mlc_read_plain_float(const char *next, const char *end, double *number);

#endif
