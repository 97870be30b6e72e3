/* The write barrier's slow path, which keeps the two invariants of heap.h. */
#include "heap.h"

#include <stdlib.h>

static int by_address(const void *left, const void *right) {
  value a = *(const value *)left, b = *(const value *)right;
  return (a > b) - (a < b);
}

/* A loop that never allocates never collects, and may remember the same few fields without end. */
MLC_COLD static void make_room_to_remember(void) {
  struct mlc_vector *set = &mlc_own()->remembered;
  if (set->count >= MLC_NURSERY_RESERVE / 16) {
    qsort(set->items, set->count, sizeof(value), by_address);
    size_t kept = 1;
    for (size_t i = 1; i < set->count; i++)
      if (set->items[i] != set->items[kept - 1]) set->items[kept++] = set->items[i];
    set->count = kept;
  }
  if (set->count >= set->capacity / 2) mlc_vector_grow(set);
}

MLC_COLD static void make_room_to_mark(void) { mlc_vector_grow(&mlc_own()->work); }

/* A fiber's stack is too small for `realloc`. */
MLC_COLD __attribute__((noinline)) static void retry_after(void (*make_room)(void), value *field, value v) {
  if (mlc_fibers) mlc_fibers->on_system_stack(make_room);
  else make_room();
  mlc_remember(field, v);
}

/* Called before a watched word is stored in `field`, which is outside this domain's nursery. The compiler
 * tells LLVM that this reads `field` and touches nothing else that compiled code can, such as `mlc_state`. */
void mlc_remember(value *field, value v) {
  struct mlc_vector *set = &mlc_own()->remembered;
  if (mlc_is_int(v) || (MLC_HAS_THREADS && mlc_in_nursery((uintptr_t)field))) return;
  if (!mlc_is_young(v)) {
    if (mlc_own()->work.capacity - mlc_own()->work.count < 2) retry_after(make_room_to_mark, field, v);
    else mlc_shade(v);
  } else if (!mlc_is_young(MLC_LOAD(*field))) {
    if (!set->count) mlc_share_nursery();
    if (set->count == set->capacity) retry_after(make_room_to_remember, field, v);
    else set->items[set->count++] = mlc_of_fields(field);
  }
}

void mlc_limit_remembered(void) {
  if (mlc_own()->remembered.count * 8 > mlc_own()->nursery_bytes) mlc_state.limit = 0;
}

void mlc_store(value *field, value v) {
  if (mlc_is_watched(v) && !mlc_in_nursery((uintptr_t)field)) mlc_remember(field, v);
  MLC_STORE(*field, v);
}
