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

/* Whether the bits were clear, which the caller has seen unless it is racing. */
static inline bool set_bits(uint64_t *word, uint64_t bits, bool is_racing) {
#ifdef MLC_THREADS
  if (is_racing) return !(__atomic_fetch_or(word, bits, __ATOMIC_RELAXED) & bits);
#endif
  return (void)is_racing, *word |= bits, true;
}

/* Whether the block was unmarked. Of threads that race for it, the one that sets its first mark wins. */
static inline bool set_marks(value v, int side, bool is_racing) {
  value space = mlc_fields(v)[-1] & MLC_SPACE_MASK;
  if (space != MLC_SPACE_HEAP) {
    if (space == MLC_SPACE_STATIC || MLC_LOAD(mlc_large_of(v)->marked)) return false;
    return MLC_SWAP(mlc_large_of(v)->marked, false, true);
  }
  size_t bit = mark_index(v) % 64, words = (size_t)mlc_words(v) + 1;
  uint64_t *marks = marks_of(v, side);
  if (MLC_LOAD(*marks) >> bit & 1) return false;
  for (; bit + words >= 64; words -= 64 - bit, bit = 0)
    if (!set_bits(marks++, ~(uint64_t)0 << bit, is_racing)) return false;
  return !words || set_bits(marks, (((uint64_t)1 << words) - 1) << bit, is_racing);
}

void mlc_mark(value v) {
  if (!mlc_is_int(v)) mlc_push(&mlc_own()->work, v);
}

void mlc_mark_root(value *root) {
  if (*root) mlc_mark(*root);
}

void mlc_shade(value v) {
  struct mlc_vector *work = &mlc_own()->work;
  if (set_marks(v, mlc_heap.side, false)) work->items[work->count++] = v, work->items[work->count++] = mlc_of_int(0);
}

/* Works until nothing is left, or the budget of words is spent, and gives what remains of that. The list's top is
 * held in a local, since any store of a mark might otherwise be taken to change it. */
static int64_t drain(int64_t budget) {
  struct mlc_vector *work = &mlc_own()->work;
  const int side = mlc_heap.side;
  const bool verifies = mlc_heap.stress, is_racing = MLC_HAS_THREADS && mlc_heap.is_racing;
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
      if (!set_marks(block, side, is_racing)) continue;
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
void mlc_mark_some(int64_t words) { drain(words); }

/* Frames count as live data, so that a deep stack is marked no more often than a large heap. */
void mlc_mark_frames(uint64_t link, struct mlc_displacement moved) {
  uint64_t frames = 0;
  for (; link > MLC_LINK_BITS; frames++) {
    const value *slot = mlc_frame_of(link, moved);
    for (; (*slot & 3) != MLC_LINK; slot++)
      if (*slot > 0) mlc_mark(*slot);
    link = (uint64_t)*slot;
  }
  MLC_ADD(mlc_heap.stack_bytes, 16 * frames);
}

static void mark_thread(struct mlc_state *thread) {
  mlc_mark_root(&thread->exception), mlc_mark_root(&thread->traced);
  if (MLC_HAS_THREADS) mlc_mark(thread->thread);
  mlc_mark_frames(thread->roots, MLC_IN_PLACE);
  if (mlc_c_roots) mlc_c_roots->visit_locals(thread, mlc_mark_root);
  if (mlc_fibers) mlc_fibers->mark_running(thread);
}

static void mark_roots(void) {
  mlc_heap.stack_bytes = 0;
  for (size_t i = 0; i < mlc_mutator_count(); i++) mlc_each_thread(mlc_mutator_at(i), mark_thread);
  for (const struct mlc_static_roots *roots = mlc_static_roots; roots->start; roots++)
    for (size_t i = 0; i < roots->count; i++) mlc_mark(roots->start[i]);
  if (mlc_c_roots) mlc_c_roots->mark();
  if (mlc_fibers) mlc_fibers->mark_changed();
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
  if (!mlc_mark_together()) drain(budget + (int64_t)mlc_own()->work.count);
  if (mlc_own()->work.count) return;
  mlc_heap.is_marking = false;
  if (mlc_weak) mlc_weak->after_marking();
  finalize_customs();
  if (mlc_fibers) mlc_fibers->sweep();
  mlc_old_reclaim();
  mlc_heap.major_count++;
}
