/* The first stacks of fibers, which are shared when there are many.
 *
 * A stack needs far more room to spare than a waiting fiber uses, and frames cannot run at another address. So fibers
 * take turns at one: the occupant's frames are in it, and those of its other tenants are kept aside. */
#ifndef MLC_LEASE_H
#define MLC_LEASE_H

#include "../heap/heap.h"

/* ThreadSanitizer's own code runs on a fiber's stack, under the little C that does. */
#ifdef __SANITIZE_THREAD__
#define MLC_SANITISER_BYTES (32 << 10)
#else
#define MLC_SANITISER_BYTES 0
#endif
#define MLC_HOME_BYTES (4096 + MLC_SANITISER_BYTES)

struct mlc_home {
  struct mlc_lease *occupant;
  bool is_listed; /* among the vacant */
  _Alignas(16) char stack[MLC_HOME_BYTES];
};

struct mlc_lease {
  uint64_t stack_pointer; /* while the tenant is not running; if it is not in the home, all of that is in use */
  struct mlc_home *home;
  char *aside;
  uint32_t used, capacity; /* of `aside` */
};

/* A new lease is all zeroes. The tenant is the occupant at once if the home is vacant. It never shares `shunned`.
 * Fails for lack of memory. */
bool mlc_begin_lease(struct mlc_lease *lease, const struct mlc_home *shunned);
void mlc_end_lease(struct mlc_lease *lease);

/* What must be freed with a lease that has ended. */
static inline void *mlc_kept_by(const struct mlc_lease *lease) { return MLC_HAS_THREADS ? lease->home : NULL; }

static inline bool mlc_is_aside(const struct mlc_lease *lease) {
  return !MLC_HAS_THREADS && lease->home && lease->home->occupant != lease;
}

/* Must run on another stack than the home's. */
void mlc_move_in(struct mlc_lease *lease);

/* Where the collector finds the tenant's frames. */
struct mlc_displacement mlc_displacement_of(const struct mlc_lease *lease);

#endif
