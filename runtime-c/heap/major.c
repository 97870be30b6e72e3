/* The major collection's marking. The nursery is empty throughout. */
#include "heap.h"

/* Blocks wait in a ring while the memory system fetches them. */
#define RING 32
/* A long block is scanned this many fields at a time, so the work list stays short. */
#define STRIDE 256

static size_t mark_index(value v) { return ((uintptr_t)(v - 8) & (MLC_CHUNK_BYTES - 1)) / 8; }

static bool is_marked(value v) { return mlc_chunk_of(v)->marks[mark_index(v) / 64] >> (mark_index(v) % 64) & 1; }

bool mlc_is_live(value v) {
  if (mlc_is_int(v)) return true;
  value space = mlc_fields(v)[-1] & MLC_SPACE_MASK;
  return space == MLC_SPACE_HEAP ? is_marked(v) : space == MLC_SPACE_STATIC || mlc_large_of(v)->marked;
}

static inline void set_marks(value v, size_t words) {
  struct mlc_chunk *chunk = mlc_chunk_of(v);
  size_t bit = mark_index(v) % 64;
  uint64_t *marks = chunk->marks + mark_index(v) / 64;
  chunk->live_words += words;
  for (; bit + words >= 64; words -= 64 - bit, bit = 0) *marks++ |= ~(uint64_t)0 << bit;
  if (words) *marks |= (((uint64_t)1 << words) - 1) << bit;
}

void mlc_mark(value v) {
  if (!mlc_is_int(v)) mlc_push(&mlc_heap.work, v);
}

/* The rest of a long block goes on the work list as its end and then its start, made odd. */
static inline void mark_fields(const value *start, const value *end) {
  struct mlc_vector *work = &mlc_heap.work;
  if (work->capacity - work->count < STRIDE + 2) mlc_vector_grow(work);
  value *top = work->items + work->count;
  if (end - start > STRIDE) {
    *top++ = mlc_of_fields(end);
    end = start + STRIDE;
    *top++ = mlc_of_fields(end) | 1;
  }
  while (end > start) {
    *top = *--end;
    top += ~*end & 1;
  }
  work->count = (size_t)(top - work->items);
}

static inline void visit(value v) {
  if (mlc_heap.stress) mlc_old_verify(v);
  value *fields = mlc_fields(v), header = fields[-1];
  size_t words = (size_t)((uint64_t)header >> MLC_SIZE_SHIFT);
  if ((header & MLC_SPACE_MASK) == MLC_SPACE_HEAP) {
    if (is_marked(v)) return;
    set_marks(v, words + 1);
  } else {
    if (mlc_is_live(v)) return;
    mlc_large_of(v)->marked = true;
  }
  int tag = (int)(header & 255);
  if (tag == MLC_TAG_CONTINUATION) mlc_fibers->mark(v);
  else if (tag < MLC_TAG_ABSTRACT) mark_fields(fields + (tag == MLC_TAG_CLOSURE), fields + words);
}

void mlc_finish_marking(void) {
  struct mlc_vector *work = &mlc_heap.work;
  value ring[RING];
  for (size_t in = 0, out = 0; work->count || in != out;) {
    while (work->count && in - out < RING) {
      value item = work->items[--work->count];
      if (item & 1) {
        mark_fields(mlc_fields(item - 1), mlc_fields(work->items[--work->count]));
        continue;
      }
      __builtin_prefetch(mlc_fields(item) - 1);
      ring[in++ % RING] = item;
    }
    if (in != out) visit(ring[out++ % RING]);
  }
}

/* Frames count as live data, so that a deep stack is marked no more often than a large heap. */
void mlc_mark_frames(uint64_t link) {
  while (link > MLC_LINK_BITS) {
    const value *slot = mlc_fields((value)(link & ~(uint64_t)MLC_LINK_BITS));
    for (; (*slot & 3) != MLC_LINK; slot++) mlc_mark(*slot);
    link = (uint64_t)*slot;
    mlc_heap.live_bytes += 16;
  }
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

void mlc_major_collection(void) {
  mlc_old_clear_marks();
  mlc_heap.live_bytes = 0;
  if (mlc_state.exception) mlc_mark(mlc_state.exception);
  if (mlc_heap.traced) mlc_mark(mlc_heap.traced);
  mlc_mark_frames(mlc_state.roots);
  for (const struct mlc_static_roots *roots = mlc_static_roots; roots->start; roots++)
    mark_fields(roots->start, roots->start + roots->count);
  if (mlc_c_roots) mlc_c_roots->mark();
  if (mlc_fibers) mlc_fibers->mark_running();
  mlc_finish_marking();
  if (mlc_weak) mlc_weak->after_marking();
  finalize_customs();
  if (mlc_fibers) mlc_fibers->sweep();
  mlc_old_reclaim();
}
