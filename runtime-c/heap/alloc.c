/* Allocation from C. */
#include "heap.h"

#include <string.h>

static const value empty_block[2] = {MLC_STATIC_HEADER(0, 0), 0};

static value alloc_old(int64_t words, int tag, bool may_refuse) {
  value block;
  if (words > MLC_MOST_WORDS) {
    if (!(block = mlc_large_alloc(words, tag, may_refuse))) return 0;
  } else {
    block = mlc_of_fields(mlc_old_alloc((size_t)words + 1) + 1);
    mlc_fields(block)[-1] = MLC_HEADER(words, tag);
  }
  if (tag < MLC_TAG_ABSTRACT) mlc_share_nursery(), mlc_push(&mlc_own()->fresh, block);
  MLC_STORE(mlc_own()->major_words, mlc_own()->major_words + (uint64_t)words + 1);
  mlc_account((uint64_t)words * 8 + 8);
  return block;
}

static inline value alloc(int64_t words, int tag, bool may_refuse) {
  if (words == 0) return mlc_of_fields(empty_block + 1);
  uint64_t block = mlc_state.young + 8, end = block + (uint64_t)words * 8;
  if (words > MLC_MOST_WORDS || end > mlc_state.nursery + MLC_NURSERY_RESERVE - MLC_NURSERY_SLACK)
    return alloc_old(words, tag, may_refuse);
  mlc_state.young = end;
  mlc_fields((value)block)[-1] = MLC_HEADER(words, tag);
  return (value)block;
}

static value or_die(value block) {
  if (!block) mlc_die("Out_of_memory");
  return block;
}

static inline value alloc_string(int64_t length, bool may_refuse) {
  int64_t words = length / 8 + 1;
  value string = alloc(words, MLC_TAG_STRING, may_refuse);
  if (string) mlc_fields(string)[words - 1] = (7 - length % 8) << 56;
  return string;
}

value mlc_alloc(int64_t words, int tag) { return or_die(alloc(words, tag, false)); }
value mlc_alloc_string(int64_t length) { return or_die(alloc_string(length, false)); }
value mlc_try_alloc(int64_t words, int tag) { return alloc(words, tag, true); }
value mlc_try_alloc_old(int64_t words, int tag) { return alloc_old(words, tag, true); }
value mlc_try_alloc_string(int64_t length) { return alloc_string(length, true); }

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
  value block = or_die(ops->finalize ? alloc_old(words, MLC_TAG_CUSTOM, false) : alloc(words, MLC_TAG_CUSTOM, false));
  mlc_fields(block)[0] = mlc_of_fields(ops);
  if (ops->finalize) mlc_lock_shared(), mlc_push(&mlc_heap.customs, block), mlc_unlock_shared();
  mlc_account(outside);
  return block;
}

/* A block of one field that fills a line of the cache. Nothing is swept, so the words skipped need no header. */
value mlc_alloc_contended(value content) {
  const size_t words = MLC_CACHE_LINE / 8;
  value *line = (value *)(((uintptr_t)mlc_old_alloc(2 * words - 1) + MLC_CACHE_LINE - 1) & -(uintptr_t)MLC_CACHE_LINE);
  line[0] = MLC_HEADER(words - 1, 0);
  for (size_t i = 1; i < words; i++) line[i] = MLC_UNIT;
  mlc_store(line + 1, content);
  mlc_account(2 * MLC_CACHE_LINE);
  return mlc_of_fields(line + 1);
}

value mlc_build_old(value (*build)(void *), void *argument) {
  uint64_t young = mlc_state.young;
  size_t fresh = mlc_own()->fresh.count;
  mlc_state.young = mlc_state.nursery + MLC_NURSERY_RESERVE;
  value built = build(argument);
  mlc_state.young = young, mlc_own()->fresh.count = fresh;
  return built;
}
