/* When to collect and how large the nursery is, and what the Gc module asks. */
#include "heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SMALL_NURSERY ((uint64_t)512 << 10)
#define LARGE_NURSERY ((uint64_t)3 << 20)
/* These keep a pause short: what a minor collection is expected to copy, and what a slice scans. */
#define MOST_SURVIVORS ((uint64_t)2 << 20)
#define SLICE_BYTES ((uint64_t)4 << 20)
#define TRIAL_BYTES ((uint64_t)6 << 20)
/* The minor collections that a program gets to raise Out_of_memory, and then to let go of its data. */
#define GRACE 4
#define USUAL_OVERHEAD 120
#define MOST_OVERHEAD 100000000
#define STRESS_NURSERY ((uint64_t)2 << 10)

MLC_PER_THREAD struct mlc_state mlc_state;
struct mlc_nurseries mlc_nurseries;
#ifndef MLC_THREADS
struct mlc_mutator mlc_only_mutator;
#endif
struct mlc_heap mlc_heap;
const struct mlc_fiber_hooks *mlc_fibers;
const struct mlc_weak_hooks *mlc_weak;
const struct mlc_root_hooks *mlc_c_roots;

static uint64_t heap_limit(void) {
  const char *text = getenv("MLC_MAX_HEAP");
  if (!text || !*text) return UINT64_MAX / 2;
  uint64_t bytes = 0;
  const char *at = text, *units = "KMG";
  for (; *at >= '0' && *at <= '9' && bytes < UINT32_MAX * (uint64_t)1024; at++)
    bytes = bytes * 10 + (uint64_t)(*at - '0');
  const char *unit = *at ? strchr(units, *at & ~32) : NULL;
  if (unit && *unit && bytes < UINT32_MAX) bytes <<= 10 * (unit - units + 1), at++;
  if (bytes && !*at) return bytes;
  fputs("Fatal error: MLC_MAX_HEAP must be a size such as 200M or 4G\n", stderr);
  exit(2);
}

static void reset_nursery(struct mlc_mutator *mutator) {
  mutator->young = mutator->nursery;
  mutator->limit = mutator->nursery + mutator->nursery_bytes;
}

void mlc_load_nursery(void) {
  struct mlc_mutator *own = mlc_own();
  mlc_state.nursery = own->nursery, mlc_state.young = own->young, mlc_state.limit = own->limit;
  mlc_state.watched = mlc_heap.is_marking ? 0 : mlc_nurseries.start;
  mlc_state.watched_bytes = mlc_heap.is_marking ? UINT64_MAX : MLC_YOUNG_BYTES;
  if (own->has_finalisers_due) own->has_finalisers_due = false, mlc_set_interrupt(&mlc_state);
}

MLC_COLD void mlc_open_nursery(struct mlc_mutator *mutator, size_t index) {
  mutator->nursery = mlc_nurseries.start + index * MLC_NURSERY_RESERVE;
  mutator->nursery_bytes = mlc_heap.stress ? STRESS_NURSERY : SMALL_NURSERY;
  mlc_prefer_huge_pages(mlc_bytes((value)mutator->nursery) + MLC_CHUNK_BYTES, MLC_NURSERY_RESERVE - MLC_CHUNK_BYTES);
  reset_nursery(mutator);
}

static uint64_t within_reason(value overhead) {
  return mlc_to_int(overhead) < 1 ? 1 : mlc_to_int(overhead) > MOST_OVERHEAD ? MOST_OVERHEAD : (uint64_t)mlc_to_int(overhead);
}

value mlc_gc_overhead(value unit) { return (void)unit, mlc_of_int((int64_t)MLC_LOCKED(mlc_heap.overhead + 0)); }
value mlc_gc_set_overhead(value overhead) { return (void)MLC_LOCKED(mlc_heap.overhead = within_reason(overhead)), MLC_UNIT; }

MLC_COLD void mlc_heap_init(void) {
  const char *stress = getenv("MLC_GC_STRESS");
  mlc_heap.stress = stress && *stress && strcmp(stress, "0") != 0;
  mlc_heap.most_bytes = heap_limit();
  value overhead = mlc_run_parameter(mlc_of_int('o'));
  mlc_heap.overhead = within_reason(mlc_to_int(overhead) < 0 ? mlc_of_int(USUAL_OVERHEAD) : overhead);
#ifdef MLC_THREADS
  if (!mlc_map_nurseries()) mlc_die("Out_of_memory");
#else
  if (!(mlc_nurseries.start = (uintptr_t)mlc_map(MLC_NURSERY_RESERVE))) mlc_die("Out_of_memory");
#endif
  mlc_open_nursery(mlc_own(), 0);
  mlc_old_reclaim();
  mlc_load_nursery();
}

void mlc_account(uint64_t bytes) {
  if (MLC_ADD(mlc_heap.added_bytes, bytes) > mlc_heap.allowance) mlc_state.limit = 0;
}

void mlc_release_outside(size_t bytes) {
  uint64_t added = MLC_LOAD(mlc_heap.added_bytes);
  (void)MLC_SWAP(mlc_heap.added_bytes, added, bytes < added ? added - bytes : 0);
}

void mlc_count_held(uint64_t bytes) {
  mlc_heap.held_bytes += bytes;
  if (mlc_heap.held_bytes > mlc_heap.top_bytes) mlc_heap.top_bytes = mlc_heap.held_bytes;
}

/* Much of what is held may be dead, above all once a handler has caught Out_of_memory. */
void mlc_request_major_collection(void) {
  MLC_STORE(mlc_heap.major_requested, true);
  mlc_state.limit = 0;
}

/* A nursery that fits the cache is best, unless a large one lets half its survivors die. That cannot be told
 * beforehand, so when much survives the small one, a large one is tried, and kept while it pays. */
static void resize_nursery(struct mlc_mutator *mutator, uint64_t used, uint64_t survived) {
  struct mlc_heap *heap = &mlc_heap;
  struct mlc_trial *trial = &mutator->trial;
  trial->used += used;
  trial->survived += survived;
  if (heap->stress || trial->used < TRIAL_BYTES || trial->used < mutator->nursery_bytes) return;
  uint64_t rate = trial->survived * 1024 / trial->used;
  trial->used = trial->survived = 0;
  if (mutator->nursery_bytes != SMALL_NURSERY) {
    /* With several domains a quarter will do, since what is promoted brings on pauses for all of them. */
    bool pays = rate * 4 < trial->small_rate * (mlc_mutator_count() > 1 ? 3 : 2);
    if (pays && --trial->left > 0) return;
    mutator->nursery_bytes = SMALL_NURSERY;
    trial->left = pays ? 0 : 32;
  } else if (--trial->left <= 0 && rate > 8) {
    uint64_t large = LARGE_NURSERY + heap->live_bytes / 4, prompt = MOST_SURVIVORS * 1024 / rate;
    if (large > prompt) large = prompt;
    if (large > MLC_NURSERY_RESERVE / 2) large = MLC_NURSERY_RESERVE / 2;
    if (large <= heap->most_bytes / 8) mutator->nursery_bytes = large;
    trial->small_rate = rate;
    trial->left = 16;
  }
}

/* A collection that is under way keeps what has died since it began, so a whole one follows it. */
static void collect_old_space(void) {
  if (mlc_heap.is_marking) mlc_major_slice(INT64_MAX / 2);
  mlc_major_slice(INT64_MAX / 2);
}

/* Marking goes at least three times as fast as the old space grows, so it ends. */
static void mark_a_slice(uint64_t used) {
  struct mlc_heap *heap = &mlc_heap;
  uint64_t usual = heap->stress ? STRESS_NURSERY : SLICE_BYTES, budget = usual;
  if (heap->is_marking) {
    if (8 * heap->added_bytes + used < budget) budget = 8 * heap->added_bytes + used + STRESS_NURSERY;
    if (3 * heap->added_bytes > budget) budget = 3 * heap->added_bytes;
  }
  mlc_major_slice((int64_t)budget);
  if (heap->is_marking) heap->added_bytes = 0, heap->allowance = usual / 8;
}

/* Without room for the next minor collection's survivors, Out_of_memory falls due. A program that has
 * not raised it when its grace is over has no handler, and ends. So does one that handles it and grows on. */
static void look_for_room(void) {
  struct mlc_heap *heap = &mlc_heap;
  if (heap->grace > 0 && --heap->grace > 0) return;
  bool has_room = mlc_old_has_room();
  if (!has_room) {
    if (!heap->stress) mlc_own()->nursery_bytes = SMALL_NURSERY;
    heap->is_short = true;
    collect_old_space();
    heap->is_short = false;
    has_room = mlc_old_has_room();
  }
  bool is_far_past = heap->held_bytes > heap->most_bytes + heap->most_bytes / 4 + (16 << 20);
  if (!has_room && (heap->is_exhausted || is_far_past)) mlc_die("Out_of_memory");
  heap->is_exhausted = !has_room;
  heap->grace = has_room ? 0 : GRACE;
}

/* Once its survivors have been copied. Gives the bytes that were used. */
static uint64_t empty_nursery(struct mlc_mutator *mutator) {
  uint64_t used = mutator->young - mutator->nursery, survived = mutator->survived_words * 8;
  MLC_STORE(mutator->minor_words, mutator->minor_words + used / 8);
  MLC_STORE(mutator->promoted_words, mutator->promoted_words + survived / 8);
  MLC_ADD(mlc_heap.added_bytes, survived + (mlc_heap.stress && used ? 256 : 0));
  if (mlc_heap.stress) memset(mlc_bytes((value)mutator->nursery), MLC_POISON, (size_t)used);
  /* A nursery that another domain's collection cut short says nothing of its size. */
  bool is_fair = mlc_mutator_count() == 1 || used >= mutator->nursery_bytes / 8 * 7;
  if (is_fair && !MLC_LOAD(mlc_heap.grace)) resize_nursery(mutator, used, survived);
  reset_nursery(mutator);
  return used;
}

/* No other thread is running. */
static void collect_everything(void) {
  struct mlc_heap *heap = &mlc_heap;
  size_t domains = mlc_mutator_count();
  uint64_t used = 0;
  heap->collecting = true;
  if (!mlc_promote_together())
    for (size_t i = 0; i < domains; i++) mlc_promote_roots_of(mlc_mutator_at(i));
  if (MLC_HAS_THREADS) heap->is_shared = false;
  mlc_promote_common_roots();
  for (size_t i = 0; i < domains; i++) used += empty_nursery(mlc_mutator_at(i));
  heap->minor_count++;
  if (heap->major_requested || (domains > 1 && heap->added_bytes > heap->allowance)) collect_old_space();
  else if (heap->is_marking || heap->added_bytes > heap->allowance) mark_a_slice(used);
  look_for_room();
  heap->major_requested = heap->collecting = false;
  mlc_set_stack_limit();
  reset_nursery(mlc_own());
}

#ifdef MLC_THREADS

static bool may_collect_alone(void) {
  struct mlc_heap *heap = &mlc_heap;
  /* Whoever stored a young value that this thread has read had set the flag before. The sanitiser has no fences. */
#ifndef __SANITIZE_THREAD__
  __atomic_thread_fence(__ATOMIC_ACQUIRE);
#endif
  return mlc_mutator_count() > 1 && !MLC_LOAD(heap->is_shared) && !MLC_LOAD(heap->major_requested) &&
         !MLC_LOAD(heap->grace) && MLC_LOAD(heap->added_bytes) <= heap->allowance && MLC_LOCKED(mlc_old_has_room());
}

void mlc_collect(void) {
  if (may_collect_alone()) {
    mlc_save_nursery();
    mlc_promote_roots_of(mlc_own());
    empty_nursery(mlc_own());
    MLC_ADD(mlc_heap.minor_count, 1);
    mlc_load_nursery();
  } else if (mlc_stop_world()) {
    collect_everything();
    mlc_restart_world();
  }
}

#else

void mlc_collect(void) { mlc_save_nursery(), collect_everything(), mlc_load_nursery(); }

#endif

void mlc_collect_or_raise(void) {
  mlc_collect();
  if (!MLC_LOAD(mlc_heap.is_exhausted) || !MLC_SWAP(mlc_heap.is_exhausted, true, false)) return;
  MLC_STORE(mlc_heap.grace, GRACE);
  mlc_raise(MLC_EXCEPTION(Out_of_memory));
  mlc_state.young |= 1;
}

/* The one primitive that collects. It is in compiler/ir/foreign.rs, and is handed the roots. */
value mlc_collect_now(value major) {
  if (mlc_to_int(major)) MLC_STORE(mlc_heap.major_requested, true);
  mlc_collect();
  return MLC_UNIT;
}

/* The order is that of `Gc.counter`. Of the other domains' nurseries, only what has been collected counts. */
value mlc_gc_counter(value which) {
  struct mlc_heap *heap = &mlc_heap;
  const struct mlc_mutator *own = mlc_own();
  uint64_t used = mlc_state.young - mlc_state.nursery, young = used / 8, promoted = 0, old = 0;
  for (size_t i = 0; i < mlc_mutator_count(); i++) {
    struct mlc_mutator *each = mlc_mutator_at(i);
    young += MLC_LOAD(each->minor_words), promoted += MLC_LOAD(each->promoted_words);
    old += MLC_LOAD(each->major_words);
  }
  mlc_lock_shared();
  const uint64_t counters[] = {
      own->minor_words + used / 8,
      own->promoted_words,
      own->promoted_words + own->major_words,
      young,
      promoted,
      promoted + old,
      MLC_LOAD(heap->minor_count),
      heap->major_count,
      heap->held_bytes / 8,
      heap->live_bytes / 8,
      heap->top_bytes / 8,
      (own->nursery_bytes - used) / 8,
  };
  mlc_unlock_shared();
  return mlc_of_int((int64_t)counters[mlc_to_int(which)]);
}
