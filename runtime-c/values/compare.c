/* Structural comparison. Work that is put off waits on a stack of its own, never on C's. */
#include "values.h"

#include <stdlib.h>

/* An order is -1, 0, 1, MLC_UNORDERED, or this once an exception is recorded. */
enum { FAILED = 3, LOCAL_DEPTH = 32, MAX_DEPTH = 1 << 26 };

/* Fields of two blocks that are still to be compared. */
struct pending {
  const value *a, *b;
  int64_t count;
};

struct agenda {
  struct pending *items;
  int64_t depth, capacity;
  struct pending local[LOCAL_DEPTH];
};

static inline int order_strings(value a, value b) {
  if (a == b) return 0;
  int64_t words = mlc_words(a) < mlc_words(b) ? mlc_words(a) : mlc_words(b);
  int64_t i = 0;
  while (i < words - 1 && mlc_field(a, i) == mlc_field(b, i)) i++;
  uint64_t x = __builtin_bswap64((uint64_t)mlc_field(a, i)), y = __builtin_bswap64((uint64_t)mlc_field(b, i));
  /* Padding is zeros up to the last byte, which counts them; without that byte it sorts first. */
  if (i == mlc_words(a) - 1) x &= ~(uint64_t)255;
  if (i == mlc_words(b) - 1) y &= ~(uint64_t)255;
  if (x != y) return x < y ? -1 : 1;
  return mlc_sign(mlc_string_length(a), mlc_string_length(b));
}

value mlc_string_compare(value a, value b) { return mlc_of_int(order_strings(a, b)); }

value mlc_string_equal(value a, value b) {
  int64_t words = mlc_words(a);
  if (words != mlc_words(b)) return mlc_of_int(false);
  if (words > 8) return mlc_of_int(a == b || memcmp(mlc_bytes(a), mlc_bytes(b), (size_t)words * 8) == 0);
  for (int64_t i = 0; i < words; i++)
    if (mlc_field(a, i) != mlc_field(b, i)) return mlc_of_int(false);
  return mlc_of_int(true);
}

static int refuse(const char *message) {
  mlc_invalid_argument(message);
  return FAILED;
}

MLC_PER_THREAD bool mlc_met_nan;
int (*mlc_compare_customs)(const struct mlc_custom_ops *ops, value a, value b);

static int order_custom(value a, value b, bool total) {
  const struct mlc_custom_ops *ops = mlc_custom_ops(a), *other = mlc_custom_ops(b);
  if (ops->compare != other->compare) return strcmp(ops->name, other->name) < 0 ? -1 : 1;
  if (!ops->compare) return refuse("compare: abstract value");
  mlc_met_nan = false;
  int order = mlc_sign(mlc_compare_customs ? mlc_compare_customs(ops, a, b) : ops->compare(a, b), 0);
  return mlc_met_nan && !total ? MLC_UNORDERED : order;
}

/* An integer is less than a block, unless that is a number of C's which can be either, as Zarith's are. */
static int order_mixed(value a, value b) {
  value block = mlc_is_int(a) ? b : a;
  if (mlc_tag(block) != MLC_TAG_CUSTOM || !mlc_custom_ops(block)->compare_with_int) return block == b ? -1 : 1;
  return mlc_sign(mlc_custom_ops(block)->compare_with_int(a, b), 0);
}

/* Two blocks with the same tag, whose fields are not compared one by one. */
static inline int order_leaves(value a, value b, bool total) {
  switch (mlc_tag(a)) {
  case MLC_TAG_STRING: return order_strings(a, b);
  case MLC_TAG_DOUBLE:
  case MLC_TAG_DOUBLE_ARRAY: {
    int order = mlc_sign(mlc_words(a), mlc_words(b));
    for (int64_t i = 0; order == 0 && i < mlc_words(a); i++)
      order = mlc_order_doubles(mlc_doubles(a)[i], mlc_doubles(b)[i], total);
    return order;
  }
  case MLC_TAG_OBJECT: return mlc_sign(mlc_field(a, 1), mlc_field(b, 1));
  case MLC_TAG_CUSTOM: return order_custom(a, b, total);
  case MLC_TAG_CONTINUATION: return refuse("compare: continuation value");
  case MLC_TAG_ABSTRACT: return refuse("compare: abstract value");
  default: return refuse("compare: functional value");
  }
}

static bool grow(struct agenda *agenda) {
  struct pending *items =
      agenda->capacity < MAX_DEPTH ? mlc_reallocate(NULL, (size_t)agenda->capacity * 2 * sizeof *items) : NULL;
  if (!items) return false;
  memcpy(items, agenda->items, (size_t)agenda->depth * sizeof *items);
  if (agenda->items != agenda->local) free(agenda->items);
  agenda->items = items;
  agenda->capacity *= 2;
  return true;
}

static inline bool is_forward(value v) { return !mlc_is_int(v) && mlc_tag(v) == MLC_TAG_FORWARD; }

static inline int walk(struct agenda *agenda, value first, value second, bool total) {
  struct pending now = {NULL, NULL, 0};
  value a = first, b = second;
  for (;;) {
    if (mlc_is_int(a & b)) {
      if (a != b) return a < b ? -1 : 1;
    } else if (a != b || !total) {
      if (is_forward(a)) {
        a = mlc_field(a, 0);
        continue;
      }
      if (is_forward(b)) {
        b = mlc_field(b, 0);
        continue;
      }
      if (!mlc_is_int(a | b) && mlc_tag(a) != mlc_tag(b)) return mlc_sign(mlc_tag(a), mlc_tag(b));
      if (mlc_is_int(a | b) || mlc_tag(a) >= MLC_TAG_FORCING) {
        int order = mlc_is_int(a | b) ? order_mixed(a, b) : order_leaves(a, b, total);
        if (order != 0) return order;
      } else {
        if (mlc_words(a) != mlc_words(b)) return mlc_sign(mlc_words(a), mlc_words(b));
        if (now.count > 0) {
          if (agenda->depth == agenda->capacity && !grow(agenda)) {
            mlc_raise(MLC_EXCEPTION(Out_of_memory));
            return FAILED;
          }
          agenda->items[agenda->depth++] = now;
        }
        now = (struct pending){mlc_fields(a), mlc_fields(b), mlc_words(a)};
      }
    }
    if (now.count == 0) {
      if (agenda->depth == 0) return 0;
      now = agenda->items[--agenda->depth];
    }
    a = *now.a++;
    b = *now.b++;
    now.count--;
  }
}

__attribute__((noinline)) static int order_values(value a, value b, bool total) {
  struct agenda agenda;
  agenda.items = agenda.local;
  agenda.depth = 0;
  agenda.capacity = LOCAL_DEPTH;
  int order = walk(&agenda, a, b, total);
  if (agenda.items != agenda.local) free(agenda.items);
  return order;
}

/* Most comparisons are decided by two numbers or strings, or by the first fields of two blocks. */
static inline int order(value a, value b, bool total) {
  if (mlc_is_int(a & b)) return mlc_sign(a, b);
  if (total && a == b) return 0;
  if (!mlc_is_int(a | b) && mlc_tag(a) == mlc_tag(b)) {
    if (mlc_tag(a) == MLC_TAG_DOUBLE) return mlc_order_doubles(mlc_double(a), mlc_double(b), total);
    if (mlc_tag(a) == MLC_TAG_STRING) return order_strings(a, b);
    if (mlc_tag(a) < MLC_TAG_FORCING && mlc_words(a) == mlc_words(b)) {
      int64_t i = 0;
      for (; i < mlc_words(a) && mlc_is_int(mlc_field(a, i) & mlc_field(b, i)); i++)
        if (mlc_field(a, i) != mlc_field(b, i)) return mlc_field(a, i) < mlc_field(b, i) ? -1 : 1;
      if (i == mlc_words(a)) return 0;
    }
  }
  return order_values(a, b, total);
}

value mlc_compare(value a, value b) { return mlc_of_int(order(a, b, true)); }
value mlc_equal(value a, value b) { return mlc_of_int(order(a, b, false) == 0); }
value mlc_notequal(value a, value b) { return mlc_of_int(order(a, b, false) != 0); }
value mlc_lessthan(value a, value b) { return mlc_of_int(order(a, b, false) < 0); }
value mlc_lessequal(value a, value b) { return mlc_of_int(order(a, b, false) <= 0); }
value mlc_greaterthan(value a, value b) { return mlc_of_int(order(a, b, false) == 1); }
value mlc_greaterequal(value a, value b) { return mlc_of_int((unsigned)order(a, b, false) <= 1); }
