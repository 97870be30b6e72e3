/* Reads the call stack. */
#include "call_stack.h"
#include "sites.h"

/* The first walk only counts. */
struct walk {
  value *slots;
  int64_t count, most;
};

static void visit(uint64_t link, struct mlc_displacement moved, void *context) {
  struct walk *walk = context;
  while (link > MLC_LINK_BITS && walk->count < walk->most) {
    const value *slot = mlc_frame_of(link, moved);
    for (; (*slot & 3) != MLC_LINK; slot++) {
      uint32_t site = *slot < 0 && !mlc_is_int(*slot) ? (uint32_t)((*slot - MLC_CALL_MARK) / MLC_TRACE_STEPS) : 0;
      for (; site && walk->count < walk->most; site = mlc_sites[site - 1].caller, walk->count++)
        if (walk->slots) walk->slots[walk->count] = mlc_of_int(site);
    }
    link = (uint64_t)*slot;
  }
}

static value gather(uint64_t link, struct mlc_displacement moved, value depth, bool with_waiting) {
  struct walk walk = {.most = mlc_to_int(depth) < 0 ? INT64_MAX : mlc_to_int(depth)};
  for (value array = 0;;) {
    visit(link, moved, &walk);
    if (with_waiting) mlc_fibers->visit_waiting(visit, &walk);
    if (array) return array;
    array = mlc_alloc(walk.count, 0);
    walk = (struct walk){.slots = mlc_fields(array), .most = walk.count};
  }
}

value mlc_calls_in(uint64_t link, struct mlc_displacement moved, value depth) {
  return gather(link, moved, depth, false);
}

/* It is in compiler/ir/foreign.rs, and is handed the roots. */
value caml_get_current_callstack(value depth) { return gather(mlc_state.roots, MLC_IN_PLACE, depth, mlc_fibers); }
