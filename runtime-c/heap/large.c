/* Blocks that are too long for a chunk. Each is C's to place, and a dead one is kept for a while, since fresh pages
 * cost more than filling them. As many spare bytes go back as are taken anew, so spares never raise the peak. */
#include "heap.h"

#include <stdlib.h>
#include <string.h>

/* A spare block is taken if it has at least `fitting` bytes and wastes little. */
static struct mlc_large *take_or_release(uint64_t bytes, uint64_t fitting) {
  struct mlc_large *spare;
  for (uint64_t released = 0; released < bytes && (spare = mlc_heap.spare_large);) {
    mlc_heap.spare_large = spare->next;
    if (spare->bytes >= fitting && spare->bytes - fitting <= fitting / 8) return spare;
    released += spare->bytes;
    free(spare);
  }
  return NULL;
}

void mlc_large_release(uint64_t bytes) { (void)MLC_LOCKED(take_or_release(bytes, UINT64_MAX)); }

static struct mlc_large *obtain(uint64_t bytes) {
  struct mlc_large *large = take_or_release(bytes, bytes);
  if (large || !(large = mlc_reallocate(NULL, (size_t)bytes))) return large;
  large->bytes = bytes;
  mlc_prefer_huge_pages(large, (size_t)bytes);
  return large;
}

static value alloc(int64_t words, int tag, bool may_refuse) {
  uint64_t bytes = sizeof(struct mlc_large) + (uint64_t)words * 8;
  if (words > MLC_MAX_WORDS || bytes != (size_t)bytes) return 0;
  struct mlc_large *large = mlc_is_within_limit(bytes) || !may_refuse ? obtain(bytes) : NULL;
  if (!large) {
    mlc_request_major_collection();
    return 0;
  }
  mlc_count_held(large->bytes);
  *large = (struct mlc_large){mlc_heap.large, large->bytes, false, MLC_HEADER(words, tag) | MLC_SPACE_LARGE};
  mlc_heap.large = large;
  return mlc_of_fields(large + 1);
}

value mlc_large_alloc(int64_t words, int tag, bool may_refuse) { return MLC_LOCKED(alloc(words, tag, may_refuse)); }

void mlc_large_reclaim(void) {
  mlc_large_release(UINT64_MAX);
  for (struct mlc_large **link = &mlc_heap.large, *large; (large = *link);) {
    if (large->marked) {
      large->marked = false;
      mlc_heap.live_bytes += large->bytes;
      link = &large->next;
      continue;
    }
    *link = large->next;
    mlc_heap.held_bytes -= large->bytes;
    if (mlc_heap.stress) memset(&large->header, MLC_POISON, (size_t)large->bytes - offsetof(struct mlc_large, header));
    large->next = mlc_heap.spare_large, mlc_heap.spare_large = large;
  }
  if (mlc_heap.major_requested || mlc_heap.is_short) mlc_large_release(UINT64_MAX);
}
