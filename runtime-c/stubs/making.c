/* Making and measuring values, for stubs. */
#include "stubs.h"

#include "../include/caml/custom.h"
#include "../include/caml/minor_gc.h"

#include <stdio.h>

_Static_assert(sizeof(struct custom_operations) == sizeof(struct mlc_custom_ops), "the two are one layout");

/* What a custom block stands for that gives its size as a share of all that its kind may hold. */
#define WHOLE_SHARE ((uint64_t)8 << 20)
/* A stub that has allocated this much by itself collects. */
#define MOST_UNCOLLECTED (MLC_NURSERY_RESERVE / 4 * 3)

void caml_minor_collection(void) {
  if (mlc_is_in_stub()) mlc_collect();
}

static void make_room(void) {
  if (mlc_state.young - mlc_state.nursery > MOST_UNCOLLECTED) caml_minor_collection();
}

static value or_raise(value block) {
  if (!block) caml_raise_out_of_memory();
  return block;
}

value caml_atom(tag_t tag) {
  static value headers[257];
  if (!MLC_LOAD(headers[tag])) MLC_STORE(headers[tag], MLC_STATIC_HEADER(0, tag));
  return mlc_of_fields(headers + tag + 1);
}

value caml_alloc(mlsize_t words, tag_t tag) {
  if (words == 0) return caml_atom(tag);
  make_room();
  value block = or_raise(words > Max_wosize ? 0 : mlc_try_alloc((int64_t)words, (int)tag));
  for (mlsize_t i = 0; tag < MLC_TAG_ABSTRACT && i < words; i++) mlc_fields(block)[i] = MLC_UNIT;
  return block;
}

/* A stub may count on it that this block never moves. */
value caml_alloc_shr_noexc(mlsize_t words, tag_t tag) {
  if (words == 0) return caml_atom(tag);
  value block = words > Max_wosize ? 0 : mlc_try_alloc_old((int64_t)words, (int)tag);
  for (mlsize_t i = 0; block && tag < MLC_TAG_ABSTRACT && i < words; i++) mlc_fields(block)[i] = MLC_UNIT;
  return block;
}

value caml_alloc_shr(mlsize_t words, tag_t tag) { return or_raise(caml_alloc_shr_noexc(words, tag)); }
value caml_alloc_shr_check_gc(mlsize_t words, tag_t tag) { return caml_alloc_shr(words, tag); }
value caml_check_urgent_gc(value kept) { return kept; }
value caml_alloc_small(mlsize_t words, tag_t tag) { return caml_alloc(words, tag); }
value caml_alloc_tuple(mlsize_t words) { return caml_alloc(words, 0); }
value caml_alloc_float_array(mlsize_t count) { return caml_alloc(count, count ? MLC_TAG_DOUBLE_ARRAY : 0); }
value caml_alloc_some(value content) { return mlc_some(content); }
value caml_alloc_1(tag_t tag, value a) { return mlc_block((int)tag, 1, &a); }
value caml_alloc_2(tag_t tag, value a, value b) { return mlc_block((int)tag, 2, (value[]){a, b}); }
value caml_alloc_3(tag_t tag, value a, value b, value c) { return mlc_block((int)tag, 3, (value[]){a, b, c}); }
value caml_alloc_4(tag_t tag, value a, value b, value c, value d) {
  return mlc_block((int)tag, 4, (value[]){a, b, c, d});
}
value caml_alloc_5(tag_t tag, value a, value b, value c, value d, value e) {
  return mlc_block((int)tag, 5, (value[]){a, b, c, d, e});
}
value caml_alloc_6(tag_t tag, value a, value b, value c, value d, value e, value f) {
  return mlc_block((int)tag, 6, (value[]){a, b, c, d, e, f});
}
value caml_alloc_7(tag_t tag, value a, value b, value c, value d, value e, value f, value g) {
  return mlc_block((int)tag, 7, (value[]){a, b, c, d, e, f, g});
}
value caml_alloc_8(tag_t tag, value a, value b, value c, value d, value e, value f, value g, value h) {
  return mlc_block((int)tag, 8, (value[]){a, b, c, d, e, f, g, h});
}
value caml_alloc_9(tag_t tag, value a, value b, value c, value d, value e, value f, value g, value h, value i) {
  return mlc_block((int)tag, 9, (value[]){a, b, c, d, e, f, g, h, i});
}

value caml_alloc_array(value (*convert)(const char *), const char *const *items) {
  CAMLparam0();
  CAMLlocal1(array);
  mlsize_t count = 0;
  while (items[count]) count++;
  array = caml_alloc(count, 0);
  for (mlsize_t i = 0; i < count; i++) Store_field(array, i, convert(items[i]));
  CAMLreturn(array);
}

static value try_string(mlsize_t length) {
  return or_raise(length >= Max_wosize * 8 ? 0 : mlc_try_alloc_string((int64_t)length));
}

value caml_alloc_string(mlsize_t length) { return make_room(), try_string(length); }

/* This makes no room first, since the bytes may be those of another string. */
value caml_alloc_initialized_string(mlsize_t length, const char *bytes) {
  value text = try_string(length);
  if (length) memcpy(mlc_bytes(text), bytes, (size_t)length);
  return text;
}

value caml_copy_string(const char *text) { return caml_alloc_initialized_string(strlen(text), text); }
value caml_copy_string_array(const char *const *texts) { return caml_alloc_array(caml_copy_string, texts); }

value caml_alloc_sprintf(const char *format, ...) {
  va_list arguments, again;
  va_start(arguments, format);
  va_copy(again, arguments);
  int length = vsnprintf(NULL, 0, format, arguments);
  value text = mlc_alloc_string(length < 0 ? 0 : length);
  /* The zero that ends it falls on the first byte of the padding, which is zero too. */
  if (length > 0) vsnprintf(mlc_bytes(text), (size_t)length + 1, format, again);
  va_end(again);
  va_end(arguments);
  return text;
}

value caml_copy_double(double number) { return make_room(), mlc_box_double(number); }
value caml_copy_int32(int32_t number) { return make_room(), mlc_box_int(&mlc_int32_ops, number); }
value caml_copy_int64(int64_t number) { return make_room(), mlc_box_int(&mlc_int64_ops, number); }
value caml_copy_nativeint(intnat number) { return make_room(), mlc_box_int(&mlc_nativeint_ops, number); }

static uint64_t share(mlsize_t used, mlsize_t most) {
  return used < most ? (uint64_t)((double)used / (double)most * WHOLE_SHARE) : used ? WHOLE_SHARE : 0;
}

value caml_alloc_custom_mem(const struct custom_operations *operations, uintnat bytes, mlsize_t outside) {
  return make_room(), mlc_alloc_custom((const struct mlc_custom_ops *)operations, (size_t)bytes, (size_t)outside);
}

value caml_alloc_custom(const struct custom_operations *operations, uintnat bytes, mlsize_t used, mlsize_t most) {
  return caml_alloc_custom_mem(operations, bytes, share(used, most));
}

value caml_alloc_final(mlsize_t words, final_fun finalize, mlsize_t used, mlsize_t most) {
  static struct kind {
    struct custom_operations operations;
    struct kind *next;
  } *kinds;
  struct kind *kind = MLC_LOAD(kinds);
  while (kind && kind->operations.finalize != finalize) kind = kind->next;
  if (!kind) {
    kind = caml_stat_alloc(sizeof *kind);
    *kind = (struct kind){{.identifier = "_final", .finalize = finalize}, MLC_LOAD(kinds)};
    MLC_STORE(kinds, kind);
  }
  return caml_alloc_custom(&kind->operations, words * sizeof(value), used, most);
}

void caml_adjust_gc_speed(mlsize_t used, mlsize_t most) { mlc_account(share(used, most)); }
void caml_adjust_minor_gc_speed(mlsize_t used, mlsize_t most) { caml_adjust_gc_speed(used, most); }
void caml_alloc_dependent_memory(mlsize_t bytes) { mlc_account(bytes); }
void caml_free_dependent_memory(mlsize_t bytes) { (void)bytes; }

mlsize_t caml_string_length(value text) { return (mlsize_t)mlc_string_length(text); }
int caml_string_is_c_safe(value text) { return mlc_is_c_string(text); }
mlsize_t caml_array_length(value array) { return (mlsize_t)mlc_words(array); }
int caml_is_double_array(value array) { return mlc_tag(array) == MLC_TAG_DOUBLE_ARRAY; }

value caml_hash_variant(const char *name) {
  uint32_t hash = 0;
  while (*name) hash = hash * 223 + (unsigned char)*name++;
  return mlc_of_int((int32_t)(hash << 1) >> 1);
}

int caml_convert_flag_list(value list, const int *flags) {
  int all = 0;
  for (; !mlc_is_int(list); list = mlc_field(list, 1)) all |= flags[mlc_int_field(list, 0)];
  return all;
}

/* Memory outside the heap */

static void *or_raise_outside(void *block, asize_t bytes) {
  if (!block && bytes) caml_raise_out_of_memory();
  return block;
}

void *caml_stat_alloc_noexc(asize_t bytes) { return malloc(bytes); }
void *caml_stat_calloc_noexc(asize_t count, asize_t bytes) { return calloc(count, bytes); }
void *caml_stat_resize_noexc(void *block, asize_t bytes) { return realloc(block, bytes); }
char *caml_stat_strdup_noexc(const char *text) { return strdup(text); }
void *caml_stat_alloc(asize_t bytes) { return or_raise_outside(malloc(bytes), bytes); }
void *caml_stat_resize(void *block, asize_t bytes) { return or_raise_outside(realloc(block, bytes), bytes); }
char *caml_stat_strdup(const char *text) { return or_raise_outside(strdup(text), 1); }
void caml_stat_free(void *block) { free(block); }

char *caml_stat_strconcat(int count, ...) {
  va_list parts, again;
  va_start(parts, count);
  va_copy(again, parts);
  size_t length = 0;
  for (int i = 0; i < count; i++) length += strlen(va_arg(parts, const char *));
  char *whole = calloc(length + 1, 1);
  for (int i = 0; whole && i < count; i++) strcat(whole, va_arg(again, const char *));
  va_end(again);
  va_end(parts);
  return or_raise_outside(whole, 1);
}
