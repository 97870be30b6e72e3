/* Ephemerons, weak arrays and finalisers.
 *
 * An ephemeron is its keys and then its data, which lives only while it and all its keys do. A weak
 * array is an ephemeron with no data. */
#include "heap.h"

/* An empty slot of a weak array. No value is zero. */
#define EMPTY 0

static struct mlc_vector arrays;
/* Triples: a block, its finaliser, and twice the number of its queue plus whether the finaliser is given the block.
 * The first `watched_old` words hold nothing young. */
static struct mlc_vector watched;
static size_t watched_old;
/* Pairs of a finaliser and its argument, to be run from `next` on. Each domain has a queue, and the last is for those
 * that have ended. */
enum { QUEUES = MLC_DOMAIN_SLOTS + MLC_HAS_THREADS, ORPHANS = QUEUES - 1 };
static struct queue {
  struct mlc_vector due;
  size_t next, found; /* the latter is where the present search began */
  bool is_used;
} queues[QUEUES];

static void promote(void) {
  for (; watched_old < watched.count; watched_old++) mlc_promote(watched.items + watched_old);
}

static void exchange(value *one, value *other) {
  value held = *one;
  *one = *other, *other = held;
}

static value *data_of(value array) { return mlc_fields(array) + mlc_words(array) - 1; }
static bool is_dead(value slot) { return slot != EMPTY && !mlc_is_live(slot); }

static bool holds_data(value array) {
  if (!mlc_is_live(array)) return false;
  for (const value *key = mlc_fields(array); key < data_of(array); key++)
    if (is_dead(*key)) return false;
  return true;
}

/* Marks until no ephemeron has more to give. One's data is often another's key, so the passes go each
 * way in turn, and a chain that was made in either order takes two. */
static void finish_marking(void) {
  static struct mlc_vector waiting;
  mlc_finish_marking();
  waiting.count = 0;
  for (size_t i = 0; i < arrays.count; i++)
    if (is_dead(*data_of(arrays.items[i]))) mlc_push(&waiting, arrays.items[i]);
  for (size_t before = 0; waiting.count != before;) {
    before = waiting.count;
    size_t kept = before;
    for (size_t i = before; i-- > 0;) {
      value array = waiting.items[i];
      if (holds_data(array)) mlc_mark(*data_of(array)), mlc_finish_marking();
      else waiting.items[--kept] = array;
    }
    for (size_t low = 0, high = before; low + 1 < high; low++, high--)
      exchange(waiting.items + low, waiting.items + high - 1);
    waiting.count = before - kept;
  }
}

/* Moves the finalisers of dead blocks, of one of the two kinds, to their queues, the latest first. */
static void find_due(bool given_block) {
  size_t kept = 0, before = watched.count;
  for (struct queue *queue = queues; queue < queues + QUEUES; queue++) queue->found = queue->due.count;
  for (size_t i = 0; i < watched.count; i += 3) {
    const value *entry = watched.items + i;
    if (mlc_to_int(entry[2]) % 2 == given_block && !mlc_is_live(entry[0])) {
      struct mlc_vector *due = &queues[mlc_to_int(entry[2]) / 2].due;
      mlc_push(due, entry[1]);
      mlc_push(due, given_block ? entry[0] : MLC_UNIT);
    } else {
      for (size_t part = 0; part < 3; part++) watched.items[kept++] = entry[part];
    }
  }
  watched_old = watched.count = kept;
  for (struct queue *queue = queues; queue < queues + QUEUES; queue++) {
    value *due = queue->due.items;
    for (size_t low = queue->found, high = queue->due.count; low + 2 < high; low += 2, high -= 2)
      for (size_t part = 0; part < 2; part++) exchange(due + low + part, due + high - 2 + part);
    for (size_t i = queue->found; i < queue->due.count; i++) mlc_mark(due[i]);
  }
  if (kept < before) finish_marking();
}

static void after_marking(void) {
  for (size_t i = 0; i < watched.count; i += 3) mlc_mark(watched.items[i + 1]);
  for (const struct queue *queue = queues; queue < queues + QUEUES; queue++)
    for (size_t i = queue->next; i < queue->due.count; i++) mlc_mark(queue->due.items[i]);
  finish_marking();
  find_due(true);
  find_due(false);
  for (size_t i = 0; i < QUEUES; i++)
    if (queues[i].next < queues[i].due.count) (i == ORPHANS ? mlc_own() : mlc_mutator_at(i))->has_finalisers_due = true;
  size_t kept = 0;
  for (size_t i = 0; i < arrays.count; i++) {
    if (!mlc_is_live(arrays.items[i])) continue;
    arrays.items[kept++] = arrays.items[i];
    value *data = data_of(arrays.items[i]);
    for (value *key = mlc_fields(arrays.items[i]); key < data; key++)
      if (is_dead(*key)) *key = *data = EMPTY;
  }
  arrays.count = kept;
}

static const struct mlc_weak_hooks hooks = {promote, after_marking};

void mlc_use_weak(void) {
  if (!mlc_weak) mlc_weak = &hooks;
}

value mlc_gc_watch(value block, value finaliser, value given_block) {
  size_t queue = mlc_index_of(mlc_own());
  mlc_use_weak();
  mlc_share_nursery();
  mlc_lock_shared();
  queues[queue].is_used = true;
  mlc_push(&watched, block);
  mlc_push(&watched, finaliser);
  mlc_push(&watched, mlc_of_int(2 * (int64_t)queue + mlc_to_int(given_block)));
  mlc_unlock_shared();
  return MLC_UNIT;
}

void mlc_orphan_finalisers(void) {
  struct queue *own = queues + mlc_index_of(mlc_own());
  mlc_lock_shared();
  for (size_t i = 2; i < watched.count && own->is_used; i += 3)
    if (mlc_to_int(watched.items[i]) / 2 == own - queues)
      watched.items[i] = mlc_of_int(2 * ORPHANS + mlc_to_int(watched.items[i]) % 2);
  while (own->next < own->due.count) mlc_push(&queues[ORPHANS].due, own->due.items[own->next++]);
  own->is_used = false;
  mlc_unlock_shared();
}

static value take_due(struct queue *queue) {
  if (queue->next == queue->due.count) {
    queue->next = queue->due.count = 0;
    return MLC_UNIT;
  }
  value pair = mlc_alloc(2, 0);
  mlc_fields(pair)[0] = queue->due.items[queue->next++];
  mlc_fields(pair)[1] = queue->due.items[queue->next++];
  return pair;
}

/* The next finaliser that is due and its argument, as a `Gc.due`. */
value mlc_gc_next_due(value unit) {
  value due = MLC_LOCKED(take_due(queues + mlc_index_of(mlc_own())));
  return MLC_HAS_THREADS && due == unit ? MLC_LOCKED(take_due(queues + ORPHANS)) : due;
}

value mlc_weak_create(value length) {
  int64_t words = mlc_to_int(length) + 1;
  value array = mlc_large_alloc(words, MLC_TAG_ABSTRACT, true);
  if (!array) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
  for (int64_t i = 0; i < words; i++) mlc_fields(array)[i] = EMPTY;
  mlc_account((uint64_t)words * 8 + sizeof(struct mlc_large));
  mlc_lock_shared(), mlc_push(&arrays, array), mlc_unlock_shared();
  mlc_use_weak();
  return array;
}

value mlc_weak_set(value array, value index, value option) {
  mlc_store(mlc_fields(array) + mlc_to_int(index), mlc_is_int(option) ? EMPTY : mlc_fields(option)[0]);
  return MLC_UNIT;
}

value mlc_weak_get(value array, value index) {
  value held = MLC_LOAD(mlc_fields(array)[mlc_to_int(index)]);
  if (held == EMPTY) return mlc_of_int(0);
  value some = mlc_alloc(1, 0);
  mlc_fields(some)[0] = held;
  return some;
}
