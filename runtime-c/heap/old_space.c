/* Finds room in the old space, and gives it back after marking. */
#include "heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_WORD (sizeof(struct mlc_chunk) / 8)
/* Beyond those for the nursery's survivors: enough to go on until Out_of_memory has been raised and handled. */
#define RESERVED_CHUNKS 4
#define POISON 0xDA

static struct mlc_chunk *chunk_at(size_t index) { return (struct mlc_chunk *)mlc_fields(mlc_heap.chunks.items[index]); }

static void hold(uint64_t bytes) {
  mlc_heap.held_bytes += bytes;
  if (mlc_heap.held_bytes > mlc_heap.top_bytes) mlc_heap.top_bytes = mlc_heap.held_bytes;
}

static bool is_within_limit(uint64_t more_bytes) { return mlc_heap.held_bytes + more_bytes <= mlc_heap.most_bytes; }

/* Much of what is held may be dead, above all once a handler has caught Out_of_memory. */
static void request_major_collection(void) {
  mlc_heap.major_requested = true;
  mlc_state.limit = 0;
}

/* The first word from `at` on whose mark differs from the bits of `skipped`. */
static size_t skip(const struct mlc_chunk *chunk, size_t at, uint64_t skipped) {
  for (; at < MLC_CHUNK_WORDS; at = (at | 63) + 1) {
    uint64_t rest = (chunk->marks[at / 64] ^ skipped) >> (at % 64);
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
  size_t wanted = RESERVED_CHUNKS + (size_t)(mlc_heap.nursery_bytes / MLC_CHUNK_BYTES);
  while (reserve->count > wanted) mlc_unmap(mlc_bytes(reserve->items[--reserve->count]), MLC_CHUNK_BYTES);
  for (void *chunk; reserve->count < wanted && (chunk = map_chunk());) mlc_push(reserve, mlc_of_fields(chunk));
  return reserve->count == wanted && is_within_limit(0);
}

static struct mlc_chunk *next_chunk(bool small) {
  struct mlc_heap *heap = &mlc_heap;
  if (heap->first_unused < heap->last_unused) {
    if (small) return chunk_at(heap->first_unused++);
    if (chunk_at(heap->last_unused - 1)->live_words < MLC_CHUNK_WORDS / 2) return chunk_at(--heap->last_unused);
  }
  /* A minor collection cannot stop halfway, so the limit is enforced after it. */
  if (!is_within_limit(MLC_CHUNK_BYTES) && !heap->collecting) request_major_collection();
  struct mlc_chunk *chunk =
      heap->reserve.count ? (void *)mlc_bytes(heap->reserve.items[--heap->reserve.count]) : map_chunk();
  if (!chunk) mlc_die("Out_of_memory");
  hold(MLC_CHUNK_BYTES);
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
    cursor->chunk = next_chunk(cursor == &mlc_heap.small);
    cursor->next = cursor->end = cursor->chunk->data;
  }
  cursor->next += words;
  return cursor->next - words;
}

static uint64_t large_bytes(int64_t words) { return sizeof(struct mlc_large) + (uint64_t)words * 8; }

value mlc_large_alloc(int64_t words, int tag, bool may_refuse) {
  uint64_t bytes = large_bytes(words);
  if (words > MLC_MAX_WORDS || bytes != (size_t)bytes) return 0;
  struct mlc_large *large = is_within_limit(bytes) || !may_refuse ? mlc_reallocate(NULL, (size_t)bytes) : NULL;
  if (!large) {
    request_major_collection();
    return 0;
  }
  hold(bytes);
  mlc_prefer_huge_pages(large, (size_t)bytes);
  *large = (struct mlc_large){mlc_heap.large, false, MLC_HEADER(words, tag) | MLC_SPACE_LARGE};
  mlc_heap.large = large;
  return mlc_of_fields(large + 1);
}

void mlc_old_clear_marks(void) {
  for (size_t i = 0; i < mlc_heap.chunks.count; i++) memset(chunk_at(i), 0, sizeof(struct mlc_chunk));
}

static void reclaim_large(void) {
  for (struct mlc_large **link = &mlc_heap.large, *large; (large = *link);) {
    uint64_t bytes = large_bytes(mlc_words(mlc_of_fields(large + 1)));
    if (large->marked) {
      large->marked = false;
      mlc_heap.live_bytes += bytes;
      link = &large->next;
      continue;
    }
    *link = large->next;
    mlc_heap.held_bytes -= bytes;
    if (mlc_heap.stress) memset(large, POISON, (size_t)bytes);
    free(large);
  }
}

static int fullest_first(const void *left, const void *right) {
  const struct mlc_chunk *a = (struct mlc_chunk *)mlc_fields(*(const value *)left);
  const struct mlc_chunk *b = (struct mlc_chunk *)mlc_fields(*(const value *)right);
  return (a->live_words < b->live_words) - (a->live_words > b->live_words);
}

MLC_COLD static void poison_holes(struct mlc_chunk *chunk) {
  struct mlc_cursor cursor = {chunk->data, chunk->data, chunk};
  while (next_hole(&cursor)) memset(cursor.next, POISON, (size_t)(cursor.end - cursor.next) * 8);
}

/* The heap may grow by more than what is live before it is marked again, which keeps time linear. */
static uint64_t next_allowance(void) {
  const uint64_t least = 8 << 20;
  uint64_t live = mlc_heap.live_bytes;
  if (mlc_heap.stress) return live / 8 + (64 << 10);
  uint64_t allowance = live + live / 2 > least ? live + live / 2 : least;
  uint64_t room = mlc_heap.most_bytes > live ? (mlc_heap.most_bytes - live) / 2 : 0;
  if (allowance > room) allowance = room > live / 16 ? room : live / 16;
  return allowance;
}

void mlc_old_reclaim(void) {
  struct mlc_heap *heap = &mlc_heap;
  reclaim_large();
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
  heap->added_bytes = 0;
  uint64_t wanted = heap->allowance + heap->nursery_bytes + MLC_CHUNK_BYTES;
  while ((spare > wanted || heap->is_short || !is_within_limit(0)) && heap->chunks.count &&
         chunk_at(heap->chunks.count - 1)->live_words == 0) {
    mlc_unmap(chunk_at(--heap->chunks.count), MLC_CHUNK_BYTES);
    heap->held_bytes -= MLC_CHUNK_BYTES;
    spare -= (MLC_CHUNK_WORDS - FIRST_WORD) * 8;
  }
  heap->last_unused = heap->chunks.count;
  heap->small = heap->medium = (struct mlc_cursor){NULL, NULL, NULL};
}

MLC_COLD void mlc_old_verify(value block) {
  bool sound = block % 8 == 0 && !mlc_in_nursery((uint64_t)block) && (uint64_t)block >> 56 != POISON;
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
