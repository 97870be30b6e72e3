/* The minor collection. */
#include "heap.h"

#include <string.h>

/* A copied block's header becomes this, and its first field the address of the copy. */
#define MOVED 0
/* The header while a thread is copying it. No young block is empty. */
#define MOVING 1

/* The header of a block that this thread is now to copy, or MOVED. */
static inline value claim(value *block) {
  for (;;) {
    value header = MLC_LOAD(block[-1]);
    if (header == MOVED || (header != MOVING && MLC_SWAP(block[-1], header, MOVING))) return header;
    if (header == MOVING) mlc_wait_briefly();
  }
}

/* Copies the young block `v` and, depth first, all that is young behind it. The cursor and the work
 * list are held in locals, since any store of a field might otherwise be taken to change them. */
static inline __attribute__((always_inline)) void copy_out(value *slot, value v, bool is_racing) {
  const uint64_t nursery = mlc_nurseries.start, young_bytes = MLC_YOUNG_BYTES;
  struct mlc_mutator *own = mlc_own();
  struct mlc_vector *work = &own->waiting;
  value *next = own->small.next, *end = own->small.end, *waiting = work->items;
  size_t count = 0;
  uint64_t copied = 0;
  for (;;) {
    value *from = mlc_fields(v), header = is_racing ? claim(from) : from[-1], *pending = NULL;
    if (header == MOVED) {
      MLC_STORE(*slot, from[0]);
    } else {
      size_t words = (size_t)(header >> MLC_SIZE_SHIFT);
      value *to = next + 1;
      if (__builtin_expect(words < (size_t)(end - next), 1)) {
        next = to + words;
      } else {
        own->small.next = next;
        to = mlc_old_alloc(words + 1) + 1;
        next = own->small.next, end = own->small.end;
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
          if (mlc_is_int(field) || (uint64_t)field - nursery >= young_bytes) continue;
          if (pending) waiting[count++] = mlc_of_fields(pending);
          pending = to + i;
          __builtin_prefetch(mlc_fields(field) - 1, 1), __builtin_prefetch(mlc_fields(field) + 4, 1);
        }
      }
      MLC_STORE(*slot, from[0] = mlc_of_fields(to));
      MLC_STORE(from[-1], MOVED);
    }
    if (!pending && !count) break;
    slot = pending ? pending : mlc_fields(waiting[--count]);
    v = *slot;
  }
  own->small.next = next;
  own->copied_words += copied;
}

static void evacuate(value *slot, value v) {
  if (MLC_HAS_THREADS && mlc_heap.is_racing) copy_out(slot, v, true);
  else copy_out(slot, v, false);
}

void mlc_promote(value *root) {
  value v = MLC_LOAD(*root);
  if (mlc_is_young(v)) evacuate(root, v);
}

void mlc_promote_frames(uint64_t link, struct mlc_displacement moved) {
  while (link > MLC_LINK_BITS && !(link & MLC_LINK_CLEAN)) {
    value *slot = mlc_frame_of(link, moved);
    for (; (*slot & 3) != MLC_LINK; slot++) mlc_promote(slot);
    link = (uint64_t)*slot;
    *slot |= MLC_LINK_CLEAN;
  }
}

static void promote_thread(struct mlc_state *thread) {
  mlc_promote(&thread->exception);
  mlc_promote(&thread->traced);
  if (MLC_HAS_THREADS) mlc_promote(&thread->thread);
  mlc_promote_frames(thread->roots, MLC_IN_PLACE);
  if (mlc_c_roots) mlc_c_roots->visit_locals(thread, mlc_promote);
}

MLC_COLD void mlc_promote_common_roots(void) {
  uint64_t before = mlc_own()->copied_words;
  if (mlc_c_roots) mlc_c_roots->promote();
  if (mlc_weak) mlc_weak->promote();
  mlc_own()->survived_words += mlc_own()->copied_words - before;
}

void mlc_promote_roots_of(struct mlc_mutator *mutator) {
  struct mlc_vector *remembered = &mutator->remembered, *fresh = &mutator->fresh;
  uint64_t before = mlc_own()->copied_words;
  mlc_each_thread(mutator, promote_thread);
  if (mlc_fibers) mlc_fibers->promote(mutator);
  for (size_t i = 0; i < remembered->count; i++) {
    if (i + 8 < remembered->count) __builtin_prefetch(mlc_fields(remembered->items[i + 8]), 1);
    value *field = mlc_fields(remembered->items[i]), v = MLC_LOAD(*field);
    if (!mlc_is_young(v)) continue;
    evacuate(field, v);
    if (mlc_heap.is_marking) mlc_mark(*field);
  }
  for (size_t i = 0; i < fresh->count; i++) {
    value block = fresh->items[i];
    if (mlc_tag(block) >= MLC_TAG_ABSTRACT) continue;
    for (int64_t field = 0, words = mlc_words(block); field < words; field++) mlc_promote(mlc_fields(block) + field);
  }
  remembered->count = fresh->count = 0;
  mutator->survived_words = mlc_own()->copied_words - before;
}
