/* Looking at a value's representation: the rest of Obj, and the text of an exception. */
#include "values.h"

#include <stdio.h>
#include <stdlib.h>

value caml_obj_tag(value v) { return mlc_of_int(mlc_is_int(v) ? 1000 : mlc_tag(v)); }
value caml_obj_raw_field(value v, value index) {
  return mlc_box_int(&mlc_nativeint_ops, mlc_field(v, mlc_to_int(index)));
}
value mlc_obj_double_field(value v, value index) { return mlc_box_double(mlc_doubles(v)[mlc_to_int(index)]); }

value caml_obj_set_raw_field(value v, value index, value bits) {
  mlc_fields(v)[mlc_to_int(index)] = mlc_boxed_int(bits);
  return MLC_UNIT;
}

value mlc_obj_set_double_field(value v, value index, value number) {
  mlc_doubles(v)[mlc_to_int(index)] = mlc_double(number);
  return MLC_UNIT;
}

/* The blocks met so far: in order of arrival, and in an open hash table of twice the capacity. */
struct census {
  value *blocks, *table;
  size_t count, capacity;
};

static value *place(const struct census *census, value block) {
  size_t mask = 2 * census->capacity - 1, i = (size_t)((uint64_t)block * 0x9E3779B97F4A7C15 >> 24) & mask;
  while (census->table[i] && census->table[i] != block) i = (i + 1) & mask;
  return census->table + i;
}

static bool enrol(struct census *census, value v) {
  if (mlc_is_int(v) || mlc_words(v) == 0) return true;
  if (census->count == census->capacity) {
    census->capacity = census->capacity ? 2 * census->capacity : 64;
    value *blocks = realloc(census->blocks, census->capacity * sizeof(value));
    if (!blocks) return false;
    census->blocks = blocks;
    free(census->table);
    if (!(census->table = calloc(2 * census->capacity, sizeof(value)))) return false;
    for (size_t i = 0; i < census->count; i++) *place(census, blocks[i]) = blocks[i];
  }
  value *slot = place(census, v);
  if (!*slot) census->blocks[census->count++] = *slot = v;
  return true;
}

value caml_obj_reachable_words(value root) {
  struct census census = {0};
  int64_t words = 0;
  bool fits = enrol(&census, root);
  for (size_t next = 0; fits && next < census.count; next++) {
    value block = census.blocks[next];
    words += 1 + mlc_words(block);
    if (mlc_tag(block) >= MLC_TAG_ABSTRACT || mlc_tag(block) == MLC_TAG_CONTINUATION) continue;
    for (int64_t i = mlc_tag(block) == MLC_TAG_CLOSURE ? 2 : 0; fits && i < mlc_words(block); i++)
      fits = enrol(&census, mlc_field(block, i));
  }
  free(census.blocks);
  free(census.table);
  return fits ? mlc_of_int(words) : mlc_raise(MLC_EXCEPTION(Out_of_memory));
}

value mlc_string_concat(value left, value right);
value mlc_string_escaped(value text);
value mlc_string_of_int(value number);

static value append(value text, const char *more) { return mlc_string_concat(text, mlc_copy_string(more)); }

static value append_argument(value text, value argument) {
  if (mlc_is_int(argument)) return mlc_string_concat(text, mlc_string_of_int(argument));
  if (mlc_tag(argument) == MLC_TAG_STRING)
    return append(mlc_string_concat(append(text, "\""), mlc_string_escaped(argument)), "\"");
  if (mlc_tag(argument) != MLC_TAG_DOUBLE) return append(text, "_");
  char digits[32];
  int count = snprintf(digits, sizeof digits, "%.12g", mlc_double(argument));
  return append(append(text, digits), (int)strspn(digits, "-0123456789") == count ? "." : "");
}

MLC_COLD value mlc_exception_text(value exception) {
  if (mlc_tag(exception) == MLC_TAG_OBJECT) return mlc_field(exception, 0);
  value text = mlc_field(mlc_field(exception, 0), 0);
  value constructor = mlc_field(exception, 0);
  bool has_place = constructor == MLC_EXCEPTION(Match_failure) || constructor == MLC_EXCEPTION(Assert_failure) ||
                   constructor == MLC_EXCEPTION(Undefined_recursive_module);
  const value *arguments = has_place ? mlc_fields(mlc_field(exception, 1)) : mlc_fields(exception) + 1;
  int64_t count = has_place ? 3 : mlc_words(exception) - 1;
  for (int64_t i = 0; i < count; i++) text = append_argument(append(text, i == 0 ? "(" : ", "), arguments[i]);
  return count > 0 ? append(text, ")") : text;
}
