/* The major collection's marking. The nursery is empty throughout a slice.
 *
 * An item of work is a block that may be unmarked, or a marked block and then, as an integer, the first of its fields
 * that is still to be scanned. */
#include "heap.h"

/* Blocks wait in a ring while the memory system fetches them. */
#define RING 32
/* A long block is scanned this many fields at a time, so the work list and a slice stay short. */
#define STRIDE 256

static size_t mark_index(value v) { return ((uintptr_t)(v - 8) & (MLC_CHUNK_BYTES - 1)) / 8; }
static uint64_t *marks_of(value v, int side) { return mlc_chunk_of(v)->marks[side] + mark_index(v) / 64; }

bool mlc_is_live(value v) {
  if (mlc_is_int(v)) return true;
  value space = mlc_fields(v)[-1] & MLC_SPACE_MASK;
  if (space == MLC_SPACE_HEAP) return *marks_of(v, mlc_heap.side) >> (mark_index(v) % 64) & 1;
  return space == MLC_SPACE_STATIC || mlc_large_of(v)->marked;
}

/* Whether the block was unmarked. */
static inline bool set_marks(value v, int side) {
  value space = mlc_fields(v)[-1] & MLC_SPACE_MASK;
  if (space != MLC_SPACE_HEAP) {
    if (space == MLC_SPACE_STATIC || mlc_large_of(v)->marked) return false;
    return mlc_large_of(v)->marked = true, true;
  }
  size_t bit = mark_index(v) % 64, words = (size_t)mlc_words(v) + 1;
  uint64_t *marks = marks_of(v, side);
  if (*marks >> bit & 1) return false;
  for (; bit + words >= 64; words -= 64 - bit, bit = 0) *marks++ |= ~(uint64_t)0 << bit;
  if (words) *marks |= (((uint64_t)1 << words) - 1) << bit;
  return true;
}

void mlc_mark(value v) {
  if (!mlc_is_int(v)) mlc_push(&mlc_heap.work, v);
}

void mlc_shade(value v) {
  struct mlc_vector *work = &mlc_heap.work;
  if (set_marks(v, mlc_heap.side)) work->items[work->count++] = v, work->items[work->count++] = mlc_of_int(0);
}

/* Works until nothing is left, or the budget of words is spent, and gives what remains of that. The list's top is
 * held in a local, since any store of a mark might otherwise be taken to change it. */
static int64_t drain(int64_t budget) {
  struct mlc_vector *work = &mlc_heap.work;
  const int side = mlc_heap.side;
  const bool verifies = mlc_heap.stress;
  size_t count = work->count, in = 0, out = 0;
  value *items = work->items, ring[RING];
  for (;;) {
    value block = 0;
    int64_t first = 0;
    while (count && budget > 0 && in - out < RING && !block) {
      value item = items[--count];
      if (mlc_is_int(item)) {
        block = items[--count], first = mlc_to_int(item);
      } else {
        __builtin_prefetch(mlc_fields(item) - 1), __builtin_prefetch(mlc_fields(item) + 5);
        __builtin_prefetch(marks_of(item, side), 1);
        ring[in++ % RING] = item;
      }
    }
    if (!block) {
      if (in == out) break;
      block = ring[out++ % RING];
      if (verifies) mlc_old_verify(block);
      budget--;
      if (!set_marks(block, side)) continue;
    }
    int tag = mlc_tag(block);
    int64_t end = mlc_words(block);
    if (__builtin_expect(tag >= MLC_TAG_CONTINUATION, 0)) {
      if (tag >= MLC_TAG_ABSTRACT) continue;
      first += tag == MLC_TAG_CLOSURE && !first;
      if (tag == MLC_TAG_CONTINUATION) {
        work->count = count;
        mlc_fibers->mark(block);
        budget -= (int64_t)(work->count - count), count = work->count, items = work->items;
        continue;
      }
    }
    if (work->capacity - count < STRIDE + 2) mlc_vector_grow(work), items = work->items;
    if (end - first > STRIDE) items[count++] = block, items[count++] = mlc_of_int(end = first + STRIDE);
    budget -= end - first;
    while (end > first) {
      value field = items[count] = mlc_fields(block)[--end];
      count += ~field & 1;
    }
  }
  work->count = count;
  return budget;
}

void mlc_finish_marking(void) { drain(INT64_MAX); }

/* Frames count as live data, so that a deep stack is marked no more often than a large heap. */
void mlc_mark_frames(uint64_t link, struct mlc_displacement moved) {
  while (link > MLC_LINK_BITS) {
    const value *slot = mlc_frame_of(link, moved);
    for (; (*slot & 3) != MLC_LINK; slot++) mlc_mark(*slot);
    link = (uint64_t)*slot;
    mlc_heap.stack_bytes += 16;
  }
}

static void mark_roots(void) {
  mlc_heap.stack_bytes = 0;
  if (mlc_state.exception) mlc_mark(mlc_state.exception);
  if (mlc_mutator.traced) mlc_mark(mlc_mutator.traced);
  mlc_mark_frames(mlc_state.roots, MLC_IN_PLACE);
  for (const struct mlc_static_roots *roots = mlc_static_roots; roots->start; roots++)
    for (size_t i = 0; i < roots->count; i++) mlc_mark(roots->start[i]);
  if (mlc_c_roots) mlc_c_roots->mark();
  if (mlc_fibers) mlc_fibers->mark_running();
}

static void finalize_customs(void) {
  struct mlc_vector *blocks = &mlc_heap.customs;
  size_t kept = 0;
  for (size_t i = 0; i < blocks->count; i++) {
    if (mlc_is_live(blocks->items[i])) blocks->items[kept++] = blocks->items[i];
    else mlc_custom_ops(blocks->items[i])->finalize(blocks->items[i]);
  }
  blocks->count = kept;
}

void mlc_major_slice(int64_t budget) {
  if (!mlc_heap.is_marking) mlc_old_clear_marks();
  mlc_heap.is_marking = true;
  if ((budget = drain(budget / 8)) <= 0) return;
  mark_roots();
  /* The roots themselves are not charged, or a deep stack might never fit in a slice. */
  drain(budget + (int64_t)mlc_heap.work.count);
  if (mlc_heap.work.count) return;
  mlc_heap.is_marking = false;
  if (mlc_weak) mlc_weak->after_marking();
  finalize_customs();
  if (mlc_fibers) mlc_fibers->sweep();
  mlc_old_reclaim();
  mlc_heap.major_count++;
}
