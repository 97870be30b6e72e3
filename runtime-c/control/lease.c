/* Shares out the homes of lease.h. */
#include "lease.h"

#include <stdlib.h>

#ifdef MLC_THREADS

/* A home's occupant might be running in another thread, so each fiber has its own, and keeps it while it is spare. */
bool mlc_begin_lease(struct mlc_lease *lease, const struct mlc_home *shunned) {
  if (!lease->home && !(lease->home = mlc_reallocate(NULL, sizeof *lease->home))) return false;
  return (void)shunned, lease->home->occupant = lease, true;
}

void mlc_end_lease(struct mlc_lease *lease) { (void)lease; }

#else

/* With no more fibers than homes, nothing is ever copied. */
#define MOST_HOMES 1024
#define MOST_HOMES_UNDER_STRESS 2

static struct mlc_vector homes, vacant;
static size_t turn;

static struct mlc_home *home_at(const struct mlc_vector *list, size_t index) {
  return (struct mlc_home *)mlc_fields(list->items[index]);
}

static struct mlc_home *choose_home(const struct mlc_home *shunned) {
  struct mlc_home *home;
  while (vacant.count) {
    home = home_at(&vacant, --vacant.count);
    home->is_listed = false;
    if (!home->occupant) return home;
  }
  if (homes.count >= (mlc_heap.stress ? MOST_HOMES_UNDER_STRESS : MOST_HOMES)) {
    while ((home = home_at(&homes, turn++ % homes.count)) == shunned) {}
  } else if ((home = mlc_reallocate(NULL, sizeof *home))) {
    home->occupant = NULL, home->is_listed = false;
    mlc_push(&homes, mlc_of_fields(home));
  }
  return home;
}

bool mlc_begin_lease(struct mlc_lease *lease, const struct mlc_home *shunned) {
  *lease = (struct mlc_lease){.home = choose_home(shunned)};
  if (lease->home && !lease->home->occupant) lease->home->occupant = lease;
  return lease->home;
}

void mlc_end_lease(struct mlc_lease *lease) {
  struct mlc_home *home = lease->home;
  if (lease->aside) free(lease->aside);
  if (home->occupant != lease) return;
  home->occupant = NULL;
  if (!home->is_listed) mlc_push(&vacant, mlc_of_fields(home));
  home->is_listed = true;
}

#endif

/* Frames have gaps that a sanitiser forbids, so this is not `memcpy`. */
__attribute__((no_sanitize("address"))) static void copy_frames(void *to, const void *from, size_t bytes) {
  typedef uint64_t pair __attribute__((vector_size(16), aligned(8)));
  for (size_t at = 0; at < bytes / sizeof(pair); at++) ((volatile pair *)to)[at] = ((const pair *)from)[at];
}

static char *first_used(const struct mlc_lease *lease) { return lease->home->stack + MLC_HOME_BYTES - lease->used; }

static void set_aside(struct mlc_lease *lease) {
  uint64_t unused = lease->stack_pointer - (uintptr_t)lease->home->stack;
  lease->used = MLC_HOME_BYTES - (unused < MLC_HOME_BYTES ? (uint32_t)unused & ~15u : 0);
  if (lease->used > lease->capacity) {
    free(lease->aside);
    if (!(lease->aside = malloc(lease->capacity = lease->used))) mlc_die("Out_of_memory");
  }
  copy_frames(lease->aside, first_used(lease), lease->used);
}

void mlc_move_in(struct mlc_lease *lease) {
  if (lease->home->occupant) set_aside(lease->home->occupant);
  lease->home->occupant = lease;
  copy_frames(first_used(lease), lease->aside, lease->used);
}

struct mlc_displacement mlc_displacement_of(const struct mlc_lease *lease) {
  if (!mlc_is_aside(lease)) return MLC_IN_PLACE;
  uint64_t start = (uintptr_t)first_used(lease);
  return (struct mlc_displacement){start, lease->used, (uintptr_t)lease->aside - start};
}
