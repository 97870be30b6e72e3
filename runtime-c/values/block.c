/* Making and copying arrays, byte strings and other blocks. A flat float takes one word, like a value. */
#include "../heap/heap.h"

#include <string.h>

static value out_of_memory(void) { return mlc_raise(MLC_EXCEPTION(Out_of_memory)); }

static bool is_flat(value array) { return mlc_tag(array) == MLC_TAG_DOUBLE_ARRAY; }

/* With threads, only into a new block. `memmove` may read half of a word that another domain is changing. */
static inline void copy_words(value *to, const value *from, int64_t count) {
  if (MLC_HAS_THREADS)
    for (int64_t i = 0; i < count; i++) to[i] = MLC_LOAD(from[i]);
  else if (count == 1) *to = *from;
  else memmove(to, from, (size_t)count * 8);
}

static value copy_range(value block, int64_t start, int64_t count, int tag) {
  value copy = mlc_try_alloc(count, tag);
  if (!copy) return out_of_memory();
  copy_words(mlc_fields(copy), mlc_fields(block) + start, count);
  return copy;
}

value caml_make_vect(value length, value first) {
  int64_t count = mlc_to_int(length);
  if (count < 0 || count > MLC_MAX_WORDS) return mlc_invalid_argument("Array.make");
  bool flat = !mlc_is_int(first) && mlc_tag(first) == MLC_TAG_DOUBLE;
  value array = mlc_try_alloc(count, flat ? MLC_TAG_DOUBLE_ARRAY : 0);
  if (!array) return out_of_memory();
  /* The write barrier covers later stores, so only a young filling needs the array scanned. */
  struct mlc_vector *fresh = &mlc_own()->fresh;
  if (fresh->count && fresh->items[fresh->count - 1] == array && !mlc_is_young(first)) fresh->count--;
  value word = flat ? mlc_fields(first)[0] : first, *fields = mlc_fields(array);
  for (int64_t i = 0; i < count; i++) fields[i] = word;
  return array;
}

/* For a new array, of a type that was not known: makes it flat, in place, if it holds floats. */
value mlc_flatten_floats(value array) {
  value *fields = mlc_fields(array);
  if (mlc_is_int(fields[0]) || mlc_tag(fields[0]) != MLC_TAG_DOUBLE) return array;
  for (int64_t i = 0; i < mlc_words(array); i++) fields[i] = mlc_fields(fields[i])[0];
  fields[-1] |= MLC_TAG_DOUBLE_ARRAY;
  return array;
}

value caml_floatarray_create(value length) {
  int64_t count = mlc_to_int(length);
  if (count < 0 || count > MLC_MAX_WORDS) return mlc_invalid_argument("Float.Array.create");
  value array = mlc_try_alloc(count, MLC_TAG_DOUBLE_ARRAY);
  return array ? array : out_of_memory();
}

value caml_create_bytes(value length) {
  int64_t count = mlc_to_int(length);
  if (count < 0 || count >= MLC_MAX_WORDS * 8) return mlc_invalid_argument("Bytes.create");
  value bytes = mlc_try_alloc_string(count);
  return bytes ? bytes : out_of_memory();
}

value caml_array_sub(value array, value start, value length) {
  return copy_range(array, mlc_to_int(start), mlc_to_int(length), mlc_tag(array));
}

value caml_array_append(value left, value right) {
  value both = mlc_try_alloc(mlc_words(left) + mlc_words(right), mlc_tag(mlc_words(left) ? left : right));
  if (!both) return out_of_memory();
  copy_words(mlc_fields(both), mlc_fields(left), mlc_words(left));
  copy_words(mlc_fields(both) + mlc_words(left), mlc_fields(right), mlc_words(right));
  return both;
}

value caml_array_concat(value arrays) {
  int64_t count = 0;
  int tag = 0;
  for (value list = arrays; !mlc_is_int(list); list = mlc_fields(list)[1]) {
    count += mlc_words(mlc_fields(list)[0]);
    if (count > MLC_MAX_WORDS) return mlc_invalid_argument("Array.concat");
    if (is_flat(mlc_fields(list)[0])) tag = MLC_TAG_DOUBLE_ARRAY;
  }
  value all = mlc_try_alloc(count, tag);
  if (!all) return out_of_memory();
  value *to = mlc_fields(all);
  for (value list = arrays; !mlc_is_int(list); list = mlc_fields(list)[1]) {
    value part = mlc_fields(list)[0];
    copy_words(to, mlc_fields(part), mlc_words(part));
    to += mlc_words(part);
  }
  return all;
}

/* Each word is read once, so the barrier sees what is stored. */
static void blit_shared(value *to, const value *from, int64_t count, bool are_floats) {
  for (int64_t step = to < from ? 1 : -1, i = to < from ? 0 : count - 1; count-- > 0; i += step) {
    value item = MLC_LOAD(from[i]);
    if (!are_floats && mlc_is_watched(item)) mlc_store(to + i, item);
    else MLC_STORE(to[i], item);
  }
  mlc_limit_remembered();
}

value caml_array_blit(value source, value source_start, value target, value target_start, value length) {
  const value *from = mlc_fields(source) + mlc_to_int(source_start);
  value *to = mlc_fields(target) + mlc_to_int(target_start);
  int64_t count = mlc_to_int(length);
  if (MLC_HAS_THREADS) return blit_shared(to, from, count, is_flat(target)), MLC_UNIT;
  if (!is_flat(target) && !mlc_is_young(target)) {
    for (int64_t i = 0; i < count; i++)
      if (mlc_is_watched(from[i])) mlc_remember(to + i, from[i]);
    mlc_limit_remembered();
  }
  copy_words(to, from, count);
  return MLC_UNIT;
}

value caml_array_fill(value array, value start, value length, value item) {
  value *to = mlc_fields(array) + mlc_to_int(start), word = is_flat(array) ? mlc_fields(item)[0] : item;
  int64_t count = mlc_to_int(length);
  if (!is_flat(array) && !mlc_is_young(array) && mlc_is_watched(item)) {
    for (int64_t i = 0; i < count; i++) mlc_remember(to + i, item);
    mlc_limit_remembered();
  }
  for (int64_t i = 0; i < count; i++) MLC_STORE(to[i], word);
  return MLC_UNIT;
}

value caml_obj_with_tag(value tag, value block) { return copy_range(block, 0, mlc_words(block), (int)mlc_to_int(tag)); }

value caml_obj_dup(value block) {
  if (mlc_is_int(block) || !mlc_words(block)) return block;
  return copy_range(block, 0, mlc_words(block), mlc_tag(block));
}

value caml_obj_block(value tag, value size) {
  int64_t words = mlc_to_int(size), kind = mlc_to_int(tag);
  bool opaque = kind == MLC_TAG_CUSTOM || kind == MLC_TAG_CONTINUATION;
  if (words < 0 || opaque || (kind == MLC_TAG_CLOSURE && words < 2) || (kind == MLC_TAG_STRING && words < 1))
    return mlc_invalid_argument("Obj.new_block");
  value block = mlc_try_alloc(words, (int)kind & 255);
  if (!block) return out_of_memory();
  for (int64_t i = 0; i < words; i++) mlc_fields(block)[i] = kind < MLC_TAG_ABSTRACT ? MLC_UNIT : 0;
  return block;
}

/* The compiler numbers the constructors that it can make itself, from zero. */
value caml_fresh_oo_id(value unit) {
  static int64_t next = (int64_t)1 << 32;
  (void)unit;
  return mlc_of_int(MLC_ADD(next, 1) - 1);
}
