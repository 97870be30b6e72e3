/* Follows `Gc.stack_limit` upwards. A stack cannot move, so a program that can set the limit keeps addresses free below
 * its first one. A lower limit is not followed: frames here may be larger than OCaml's. */
#include "../heap/heap.h"
#include "stack.h"

#ifdef MLC_SWITCHES_STACKS

#include <sys/mman.h>
#include <sys/resource.h>

static char *floor_start, *floor_end; /* the free addresses */

static bool is_capped(int resource) {
  struct rlimit cap;
  return getrlimit(resource, &cap) != 0 || cap.rlim_cur != RLIM_INFINITY;
}

/* Replaces the one in start.c. */
void *mlc_map_first_stack(size_t bytes) {
  const int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
  if (is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA)) return mlc_map(bytes);
  char *all = mmap(NULL, MLC_MOST_STACK_BYTES + MLC_CHUNK_BYTES, PROT_NONE, flags, -1, 0);
  if (all == MAP_FAILED) return mlc_map(bytes);
  all += -(uintptr_t)all & (MLC_CHUNK_BYTES - 1);
  floor_start = all, floor_end = all + MLC_MOST_STACK_BYTES - bytes;
  return mprotect(floor_end, bytes, PROT_READ | PROT_WRITE) == 0 ? floor_end : NULL;
}

value mlc_gc_set_stack_limit(value words) {
  size_t before = MLC_LOAD(mlc_stack_bytes), wanted = mlc_stack_bytes_for(words);
  if (wanted > before) MLC_STORE(mlc_stack_bytes, wanted);
  mlc_deepen_stack(floor_start, floor_end, wanted);
  return MLC_UNIT;
}

#else

value mlc_gc_set_stack_limit(value words) { return (void)words, MLC_UNIT; }

#endif
