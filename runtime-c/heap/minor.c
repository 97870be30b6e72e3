/* The minor collection, and the write barrier that makes it possible. */
#include "heap.h"

#include <stdlib.h>
#include <string.h>

/* A copied block's header becomes this, and its first field the address of the copy. */
#define MOVED 0

/* Copies the young block `v` and, depth first, all that is young behind it. The cursor and the work
 * list are held in locals, since any store of a field might otherwise be taken to change them. */
static void evacuate(value *slot, value v) {
  const uint64_t nursery = mlc_state.nursery;
  struct mlc_vector *work = &mlc_heap.work;
  value *next = mlc_heap.small.next, *end = mlc_heap.small.end, *waiting = work->items;
  size_t count = 0;
  uint64_t copied = 0;
  for (;;) {
    value *from = mlc_fields(v), header = from[-1], *pending = NULL;
    if (header == MOVED) {
      *slot = from[0];
    } else {
      size_t words = (size_t)(header >> MLC_SIZE_SHIFT);
      value *to = next + 1;
      if (__builtin_expect(words < (size_t)(end - next), 1)) {
        next = to + words;
      } else {
        mlc_heap.small.next = next;
        to = mlc_old_alloc(words + 1) + 1;
        next = mlc_heap.small.next, end = mlc_heap.small.end;
      }
      to[-1] = header;
      copied += words + 1;
      if ((header & 255) >= MLC_TAG_ABSTRACT) {
        to[0] = from[0], to[words - 1] = from[words - 1];
        if (words > 2) memcpy(to, from, words * 8);
      } else {
        while (__builtin_expect(work->capacity - count < words, 0)) mlc_vector_grow(work), waiting = work->items;
        for (size_t i = words; i-- > 0;) {
          value field = to[i] = from[i];
          if (mlc_is_int(field) || (uint64_t)field - nursery >= MLC_NURSERY_RESERVE) continue;
          if (pending) waiting[count++] = mlc_of_fields(pending);
          pending = to + i;
          __builtin_prefetch(mlc_fields(field) - 1, 1);
        }
      }
      from[-1] = MOVED;
      *slot = from[0] = mlc_of_fields(to);
    }
    if (!pending && !count) break;
    slot = pending ? pending : mlc_fields(waiting[--count]);
    v = *slot;
  }
  mlc_heap.small.next = next;
  mlc_heap.promoted_words += copied;
}

void mlc_promote(value *root) {
  if (mlc_is_young(*root)) evacuate(root, *root);
}

void mlc_promote_frames(uint64_t link) {
  while (link > MLC_LINK_BITS && !(link & MLC_LINK_CLEAN)) {
    value *slot = mlc_fields((value)(link & ~(uint64_t)MLC_LINK_BITS));
    for (; (*slot & 3) != MLC_LINK; slot++) mlc_promote(slot);
    link = (uint64_t)*slot;
    *slot |= MLC_LINK_CLEAN;
  }
}

void mlc_minor_collection(void) {
  struct mlc_heap *heap = &mlc_heap;
  mlc_promote(&mlc_state.exception);
  mlc_promote(&heap->traced);
  mlc_promote_frames(mlc_state.roots);
  if (mlc_fibers) mlc_fibers->promote();
  if (mlc_c_roots) mlc_c_roots->promote();
  if (mlc_weak) mlc_weak->promote();
  for (size_t i = 0; i < heap->remembered.count; i++) {
    if (i + 8 < heap->remembered.count) __builtin_prefetch(mlc_fields(heap->remembered.items[i + 8]), 1);
    mlc_promote(mlc_fields(heap->remembered.items[i]));
  }
  for (size_t i = 0; i < heap->fresh.count; i++) {
    value block = heap->fresh.items[i];
    if (mlc_tag(block) >= MLC_TAG_ABSTRACT) continue;
    for (int64_t field = 0, words = mlc_words(block); field < words; field++) mlc_promote(mlc_fields(block) + field);
  }
  heap->remembered.count = heap->fresh.count = 0;
}

static int by_address(const void *left, const void *right) {
  value a = *(const value *)left, b = *(const value *)right;
  return (a > b) - (a < b);
}

/* A loop that never allocates never collects, and may remember the same few fields without end. */
static void make_room_to_remember(void) {
  struct mlc_vector *set = &mlc_heap.remembered;
  if (set->count >= MLC_NURSERY_RESERVE / 16) {
    qsort(set->items, set->count, sizeof(value), by_address);
    size_t kept = 1;
    for (size_t i = 1; i < set->count; i++)
      if (set->items[i] != set->items[kept - 1]) set->items[kept++] = set->items[i];
    set->count = kept;
  }
  if (set->count >= set->capacity / 2) mlc_vector_grow(set);
}

/* Called before a young value is stored in `field`, which is outside the nursery. The compiler
 * tells LLVM that this reads `field` and touches nothing else that compiled code can, such as `mlc_state`. */
void mlc_remember(value *field) {
  struct mlc_vector *set = &mlc_heap.remembered;
  if (!mlc_is_int(*field) && (uint64_t)*field - mlc_heap.nursery < MLC_NURSERY_RESERVE) return;
  if (__builtin_expect(set->count == set->capacity, 0)) {
    if (mlc_fibers) mlc_fibers->on_system_stack(make_room_to_remember);
    else make_room_to_remember();
  }
  set->items[set->count++] = mlc_of_fields(field);
}

void mlc_limit_remembered(void) {
  if (mlc_heap.remembered.count * 8 > mlc_heap.nursery_bytes) mlc_state.limit = 0;
}

void mlc_store(value *field, value v) {
  if (mlc_is_young(v) && !mlc_in_nursery((uintptr_t)field)) mlc_remember(field);
  *field = v;
}
