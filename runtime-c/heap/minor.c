/* The minor collection. */
#include "heap.h"

#include <string.h>

/* A copied block's header becomes this, and its first field the address of the copy. */
#define MOVED 0

/* Copies the young block `v` and, depth first, all that is young behind it. The cursor and the work
 * list are held in locals, since any store of a field might otherwise be taken to change them. */
static void evacuate(value *slot, value v) {
  const uint64_t nursery = mlc_state.nursery;
  struct mlc_vector *work = &mlc_mutator.waiting;
  value *next = mlc_mutator.small.next, *end = mlc_mutator.small.end, *waiting = work->items;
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
        mlc_mutator.small.next = next;
        to = mlc_old_alloc(words + 1) + 1;
        next = mlc_mutator.small.next, end = mlc_mutator.small.end;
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
          __builtin_prefetch(mlc_fields(field) - 1, 1), __builtin_prefetch(mlc_fields(field) + 4, 1);
        }
      }
      from[-1] = MOVED;
      *slot = from[0] = mlc_of_fields(to);
    }
    if (!pending && !count) break;
    slot = pending ? pending : mlc_fields(waiting[--count]);
    v = *slot;
  }
  mlc_mutator.small.next = next;
  mlc_heap.promoted_words += copied;
}

void mlc_promote(value *root) {
  if (mlc_is_young(*root)) evacuate(root, *root);
}

void mlc_promote_frames(uint64_t link, struct mlc_displacement moved) {
  while (link > MLC_LINK_BITS && !(link & MLC_LINK_CLEAN)) {
    value *slot = mlc_frame_of(link, moved);
    for (; (*slot & 3) != MLC_LINK; slot++) mlc_promote(slot);
    link = (uint64_t)*slot;
    *slot |= MLC_LINK_CLEAN;
  }
}

void mlc_minor_collection(void) {
  struct mlc_vector *remembered = &mlc_mutator.remembered, *fresh = &mlc_mutator.fresh;
  mlc_promote(&mlc_state.exception);
  mlc_promote(&mlc_mutator.traced);
  mlc_promote_frames(mlc_state.roots, MLC_IN_PLACE);
  if (mlc_fibers) mlc_fibers->promote();
  if (mlc_c_roots) mlc_c_roots->promote();
  if (mlc_weak) mlc_weak->promote();
  for (size_t i = 0; i < remembered->count; i++) {
    if (i + 8 < remembered->count) __builtin_prefetch(mlc_fields(remembered->items[i + 8]), 1);
    value *field = mlc_fields(remembered->items[i]);
    if (!mlc_is_young(*field)) continue;
    evacuate(field, *field);
    if (mlc_heap.is_marking) mlc_mark(*field);
  }
  for (size_t i = 0; i < fresh->count; i++) {
    value block = fresh->items[i];
    if (mlc_tag(block) >= MLC_TAG_ABSTRACT) continue;
    for (int64_t field = 0, words = mlc_words(block); field < words; field++) mlc_promote(mlc_fields(block) + field);
  }
  remembered->count = fresh->count = 0;
}
