/* Allocation from C. */
#include "heap.h"

#include <string.h>

static const value empty_block[2] = {MLC_STATIC_HEADER(0, 0), 0};

static value alloc_old(int64_t words, int tag) {
  value block;
  if (words > MLC_MOST_WORDS) {
    if (!(block = mlc_large_alloc(words, tag))) return 0;
  } else {
    block = mlc_of_fields(mlc_old_alloc((size_t)words + 1) + 1);
    mlc_fields(block)[-1] = MLC_HEADER(words, tag);
  }
  if (tag < MLC_TAG_ABSTRACT) mlc_push(&mlc_heap.fresh, block);
  mlc_heap.major_words += (uint64_t)words + 1;
  mlc_account((uint64_t)words * 8 + 8);
  return block;
}

value mlc_try_alloc(int64_t words, int tag) {
  if (words == 0) return mlc_of_fields(empty_block + 1);
  uint64_t block = mlc_state.young + 8, end = block + (uint64_t)words * 8;
  if (words > MLC_MOST_WORDS || end > mlc_state.nursery + MLC_NURSERY_RESERVE - MLC_NURSERY_SLACK)
    return alloc_old(words, tag);
  mlc_state.young = end;
  mlc_fields((value)block)[-1] = MLC_HEADER(words, tag);
  return (value)block;
}

static value or_die(value block) {
  if (!block) mlc_die("Out_of_memory");
  return block;
}

value mlc_alloc(int64_t words, int tag) { return or_die(mlc_try_alloc(words, tag)); }

value mlc_try_alloc_string(int64_t length) {
  int64_t words = length / 8 + 1;
  value string = mlc_try_alloc(words, MLC_TAG_STRING);
  if (string) mlc_fields(string)[words - 1] = (7 - length % 8) << 56;
  return string;
}

value mlc_alloc_string(int64_t length) { return or_die(mlc_try_alloc_string(length)); }

value mlc_copy_bytes(const void *bytes, int64_t length) {
  value string = mlc_alloc_string(length);
  if (length) memcpy(mlc_bytes(string), bytes, (size_t)length);
  return string;
}

value mlc_copy_string(const char *text) { return mlc_copy_bytes(text, (int64_t)strlen(text)); }

value mlc_box_double(double number) {
  value box = mlc_alloc(1, MLC_TAG_DOUBLE);
  *mlc_doubles(box) = number;
  return box;
}

value mlc_alloc_custom(const struct mlc_custom_ops *ops, size_t bytes, size_t outside) {
  int64_t words = 1 + ((int64_t)bytes + 7) / 8;
  value block = or_die(ops->finalize ? alloc_old(words, MLC_TAG_CUSTOM) : mlc_try_alloc(words, MLC_TAG_CUSTOM));
  mlc_fields(block)[0] = mlc_of_fields(ops);
  if (ops->finalize) mlc_watch_custom(block);
  mlc_account(outside);
  return block;
}
