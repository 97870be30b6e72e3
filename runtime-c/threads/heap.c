/* The collector's view of domains, and how the threads that wait for a collection share its work. */
#include "domain.h"

#ifdef MLC_THREADS

#include <sched.h>
#include <string.h>
#include <sys/resource.h>

MLC_PER_THREAD struct mlc_mutator *mlc_own_mutator = &mlc_domains[0].mutator;

size_t mlc_mutator_count(void) { return MLC_LOAD(mlc_world.known_domains); }
struct mlc_mutator *mlc_mutator_at(size_t index) { return &mlc_domains[index].mutator; }

void mlc_each_thread(struct mlc_mutator *mutator, void (*visit)(struct mlc_state *thread)) {
  for (struct mlc_thread *thread = mlc_domains[mlc_index_of(mutator)].threads; thread; thread = thread->earlier)
    visit(thread->state);
}

static void respect_cap(int resource, uint64_t *count) {
  struct rlimit cap;
  while (*count > 1 && getrlimit(resource, &cap) == 0 && *count * MLC_NURSERY_RESERVE > cap.rlim_cur / 2) --*count;
}

/* Only address space is taken. Where that is scarce, there can be fewer domains. */
bool mlc_map_nurseries(void) {
  uint64_t count = MLC_MOST_DOMAINS;
  respect_cap(RLIMIT_AS, &count), respect_cap(RLIMIT_DATA, &count);
  for (; count > 0 && !mlc_nurseries.start; count /= 2)
    mlc_nurseries.start = (uintptr_t)mlc_map(mlc_nurseries.bytes = count * MLC_NURSERY_RESERVE);
  return mlc_nurseries.start;
}

static void race(void (*work)(void)) {
  mlc_heap.is_racing = true;
  mlc_share_work(work);
  mlc_heap.is_racing = false;
}

static void claim(struct mlc_domain *domain) {
  if (!MLC_LOAD(domain->is_claimed) && !__atomic_exchange_n(&domain->is_claimed, true, __ATOMIC_ACQ_REL))
    mlc_promote_roots_of(&domain->mutator);
}

/* Its own domain first, whose nursery is in its cache. */
static void promote_unclaimed(void) {
  claim(mlc_self->domain);
  for (size_t i = 0; i < mlc_mutator_count(); i++) claim(mlc_domains + i);
}

bool mlc_promote_together(void) {
  if (mlc_mutator_count() == 1 || !mlc_has_helpers()) return false;
  for (size_t i = 0; i < mlc_mutator_count(); i++) mlc_domains[i].is_claimed = false;
  race(promote_unclaimed);
  return true;
}

/* Marking. A worker that has plenty puts the older half in the pool, if that is empty and another is idle. */

static struct mlc_vector pool; /* under the shared lock, like the counts' changes */
static size_t pooled, busy, idle;

/* How many words are scanned between looks at the others. */
#define MARKING_STEP 2048

/* The end of about the first half, which parts no block from its field's number. */
static size_t middle(const struct mlc_vector *list) {
  size_t half = (list->count + 1) / 2;
  return half + (half < list->count && mlc_is_int(list->items[half]));
}

static void move_work(struct mlc_vector *from, struct mlc_vector *to) {
  size_t count = middle(from);
  for (size_t i = 0; i < count; i++) mlc_push(to, from->items[i]);
  memmove(from->items, from->items + count, (from->count -= count) * sizeof(value));
  MLC_STORE(pooled, pool.count);
}

static bool find_work(struct mlc_vector *own) {
  MLC_ADD(idle, 1);
  for (bool is_over = false; !own->count && !is_over;) {
    for (unsigned turns = 0; !MLC_LOAD(pooled) && MLC_LOAD(busy);)
      if (!mlc_spin(&turns)) sched_yield();
    mlc_lock_shared();
    if (pool.count) MLC_ADD(busy, 1), move_work(&pool, own);
    is_over = !MLC_LOAD(busy);
    mlc_unlock_shared();
  }
  MLC_ADD(idle, -1);
  return own->count;
}

static void mark_from_pool(void) {
  struct mlc_vector *own = &mlc_own()->work;
  while (find_work(own)) {
    while (own->count) {
      mlc_mark_some(mlc_heap.stress ? 16 : MARKING_STEP);
      if (own->count < 4 || !MLC_LOAD(idle) || MLC_LOAD(pooled)) continue;
      mlc_lock_shared();
      move_work(own, &pool);
      mlc_unlock_shared();
    }
    (void)MLC_LOCKED(MLC_ADD(busy, -1));
  }
}

bool mlc_mark_together(void) {
  if (mlc_mutator_count() == 1 || !mlc_has_helpers()) return false;
  struct mlc_vector roots = mlc_own()->work;
  mlc_own()->work = pool, pool = roots, pooled = pool.count;
  race(mark_from_pool);
  return true;
}

#endif
