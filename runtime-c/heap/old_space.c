/* Finds room in the old space, and gives it back after marking. */
#include "heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_WORD (sizeof(struct mlc_chunk) / 8)
/* Beyond those for the nursery's survivors: enough to go on until Out_of_memory has been raised and handled. */
#define RESERVED_CHUNKS 4

static struct mlc_chunk *chunk_at(size_t index) { return (struct mlc_chunk *)mlc_fields(mlc_heap.chunks.items[index]); }

/* The first word from `at` on whose mark differs from the bits of `skipped`. */
static size_t skip(const struct mlc_chunk *chunk, size_t at, uint64_t skipped) {
  for (; at < MLC_CHUNK_WORDS; at = (at | 63) + 1) {
    uint64_t rest = (chunk->marks[!mlc_heap.side][at / 64] ^ skipped) >> (at % 64);
    if (rest) return at + (size_t)__builtin_ctzll(rest);
  }
  return MLC_CHUNK_WORDS;
}

static bool next_hole(struct mlc_cursor *cursor) {
  value *base = (value *)cursor->chunk;
  size_t start = skip(cursor->chunk, (size_t)(cursor->end - base), ~(uint64_t)0);
  cursor->next = base + start;
  cursor->end = base + skip(cursor->chunk, start, 0);
  return start < MLC_CHUNK_WORDS;
}

static void *map_chunk(void) {
  void *chunk;
  while (!(chunk = mlc_map(MLC_CHUNK_BYTES)) && mlc_shrink_stack(MLC_CHUNK_BYTES)) {}
  return chunk;
}

bool mlc_old_has_room(void) {
  struct mlc_vector *reserve = &mlc_heap.reserve;
  size_t wanted = RESERVED_CHUNKS + (size_t)(mlc_own()->nursery_bytes / MLC_CHUNK_BYTES);
  while (reserve->count > wanted && (!MLC_HAS_THREADS || mlc_heap.collecting))
    mlc_unmap(mlc_bytes(reserve->items[--reserve->count]), MLC_CHUNK_BYTES);
  for (void *chunk; reserve->count < wanted && (chunk = map_chunk());) mlc_push(reserve, mlc_of_fields(chunk));
  return reserve->count == wanted && mlc_is_within_limit(0);
}

static struct mlc_chunk *next_chunk(bool small) {
  struct mlc_heap *heap = &mlc_heap;
  if (heap->first_unused < heap->last_unused) {
    if (small) return chunk_at(heap->first_unused++);
    if (chunk_at(heap->last_unused - 1)->live_words < MLC_CHUNK_WORDS / 2) return chunk_at(--heap->last_unused);
  }
  /* A minor collection cannot stop halfway, so the limit is enforced after it. */
  if (!mlc_is_within_limit(MLC_CHUNK_BYTES) && !heap->collecting) mlc_request_major_collection();
  struct mlc_chunk *chunk =
      heap->reserve.count ? (void *)mlc_bytes(heap->reserve.items[--heap->reserve.count]) : map_chunk();
  if (!chunk) mlc_die("Out_of_memory");
  mlc_large_release(MLC_CHUNK_BYTES);
  mlc_count_held(MLC_CHUNK_BYTES);
  if (heap->chunks.count >= 2) mlc_prefer_huge_pages(chunk, MLC_CHUNK_BYTES);
#ifdef __wasi__
  memset(chunk, 0, sizeof *chunk);
#endif
  mlc_push(&heap->chunks, mlc_of_fields(chunk));
  return chunk;
}

value *mlc_old_refill(struct mlc_cursor *cursor, size_t words) {
  while ((size_t)(cursor->end - cursor->next) < words) {
    if (cursor->chunk && next_hole(cursor)) continue;
    cursor->chunk = MLC_LOCKED(next_chunk(cursor == &mlc_own()->small));
    cursor->next = cursor->end = cursor->chunk->data;
  }
  cursor->next += words;
  return cursor->next - words;
}

void mlc_old_clear_marks(void) {
  for (size_t i = 0; i < mlc_heap.chunks.count; i++) memset(chunk_at(i)->marks[mlc_heap.side], 0, MLC_CHUNK_WORDS / 8);
}

/* Counting while marking would be slower: every chunk's count falls in the same set of the cache. */
static uint64_t count_marks(const uint64_t *marks) {
  uint64_t count = 0;
  for (size_t i = 0; i < MLC_CHUNK_WORDS / 64; i++) {
    uint64_t bits = marks[i] - (marks[i] >> 1 & 0x5555555555555555);
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    count += ((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56;
  }
  return count;
}

static int fullest_first(const void *left, const void *right) {
  const struct mlc_chunk *a = (struct mlc_chunk *)mlc_fields(*(const value *)left);
  const struct mlc_chunk *b = (struct mlc_chunk *)mlc_fields(*(const value *)right);
  return (a->live_words < b->live_words) - (a->live_words > b->live_words);
}

MLC_COLD static void poison_holes(struct mlc_chunk *chunk) {
  struct mlc_cursor cursor = {chunk->data, chunk->data, chunk};
  while (next_hole(&cursor)) memset(cursor.next, MLC_POISON, (size_t)(cursor.end - cursor.next) * 8);
}

/* The heap may grow in proportion to what is live before it is marked again, which keeps time linear. The
 * allowance shrinks by steps, since the room for it has been paid for. */
static uint64_t next_allowance(void) {
  const uint64_t least = 2 << 20;
  uint64_t live = mlc_heap.live_bytes;
  if (mlc_heap.stress) return live / 8 + (64 << 10);
  uint64_t allowance = live / 100 * mlc_heap.overhead + least;
  uint64_t before = mlc_heap.major_requested ? 0 : mlc_heap.goal_bytes;
  if (allowance + live < before - before / 8) allowance = before - before / 8 - live;
  uint64_t room = mlc_heap.most_bytes > live ? (mlc_heap.most_bytes - live) / 2 : 0;
  if (allowance > room) allowance = room > live / 16 ? room : live / 16;
  return allowance;
}

void mlc_old_reclaim(void) {
  struct mlc_heap *heap = &mlc_heap;
  heap->live_bytes = heap->stack_bytes;
  mlc_large_reclaim();
  for (size_t i = 0; i < heap->chunks.count; i++) chunk_at(i)->live_words = count_marks(chunk_at(i)->marks[heap->side]);
  heap->side = !heap->side;
  if (heap->chunks.count) qsort(heap->chunks.items, heap->chunks.count, sizeof(value), fullest_first);
  uint64_t spare = 0;
  heap->first_unused = 0;
  for (size_t i = 0; i < heap->chunks.count; i++) {
    uint64_t live = chunk_at(i)->live_words;
    heap->live_bytes += live * 8;
    spare += (MLC_CHUNK_WORDS - FIRST_WORD - live) * 8;
    if (live > MLC_CHUNK_WORDS / 16 * 15) heap->first_unused = i + 1;
    if (heap->stress) poison_holes(chunk_at(i));
  }
  heap->allowance = next_allowance();
  heap->goal_bytes = heap->live_bytes + heap->allowance;
  heap->added_bytes = 0;
  uint64_t wanted = heap->allowance + mlc_own()->nursery_bytes + mlc_mutator_count() * MLC_CHUNK_BYTES;
  while ((spare > wanted || heap->is_short || !mlc_is_within_limit(0)) && heap->chunks.count &&
         chunk_at(heap->chunks.count - 1)->live_words == 0) {
    mlc_unmap(chunk_at(--heap->chunks.count), MLC_CHUNK_BYTES);
    heap->held_bytes -= MLC_CHUNK_BYTES;
    spare -= (MLC_CHUNK_WORDS - FIRST_WORD) * 8;
  }
  heap->last_unused = heap->chunks.count;
  for (size_t i = 0; i < mlc_mutator_count(); i++)
    mlc_mutator_at(i)->small = mlc_mutator_at(i)->medium = (struct mlc_cursor){NULL, NULL, NULL};
}

MLC_COLD void mlc_old_verify(value block) {
  bool sound = block % 8 == 0 && !mlc_in_nursery((uint64_t)block) && (uint64_t)block >> 56 != MLC_POISON;
  value space = sound ? mlc_fields(block)[-1] & MLC_SPACE_MASK : 0;
  if (sound && space != MLC_SPACE_STATIC && space != MLC_SPACE_LARGE) {
    sound = false;
    for (size_t i = 0; i < mlc_heap.chunks.count && !sound; i++) sound = chunk_at(i) == mlc_chunk_of(block);
    sound = sound && space == MLC_SPACE_HEAP && mlc_words(block) > 0 && mlc_words(block) <= MLC_MOST_WORDS;
  }
  if (sound) return;
  fprintf(stderr, "mlc: the heap is corrupt: %#llx is not a live block\n", (unsigned long long)block);
  abort();
}
