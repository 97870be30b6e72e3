/* Fibers: coroutines on segmented stacks. CamlinternalEffect builds effect handlers from them.
 *
 * The collector sees a fiber as a continuation block that holds its address, made odd. */
#include "lease.h"
#include "stack.h"

#include <stdlib.h>

#ifdef MLC_SWITCHES_STACKS

/* Below a segment's limit: room for two small frames, and the C that does not move to
 * the system stack (this file, the write barrier, memcpy and maths). */
#define RESERVE_BYTES (2 * MLC_SMALL_FRAME + 768)
#define LARGEST_BYTES ((size_t)1 << 20)
#define MOST_SPARE_FIBERS 256
/* About what a shallow fiber takes when its frames are set aside. */
#define USUAL_BYTES 512

struct segment {
  struct segment *older, *newer; /* a newer one that is not in use is kept for the next call */
  char *start;
  size_t bytes;
};

struct fiber {
  struct mlc_lease lease;      /* of the first segment */
  uint64_t roots, stack_limit; /* while it is not running */
  struct fiber *parent;
  struct segment *segment;
  size_t stack_bytes;
  size_t index;       /* in `all` */
  size_t dirty_index; /* in `dirty`, from one; zero when its frames hold nothing young */
  value body;
  bool marked, has_run; /* since it was marked */
  struct segment first;
};

static struct fiber main_fiber, *current = &main_fiber;
static struct mlc_vector all, dirty, spare;
/* Fibers that have called C, which is now running compiled code. */
static struct mlc_vector calling;

static struct fiber *at(const struct mlc_vector *fibers, size_t index) {
  return (struct fiber *)mlc_fields(fibers->items[index]);
}
static struct fiber *fiber_of(value block) { return (struct fiber *)mlc_fields(mlc_fields(block)[0] - 1); }
static uint64_t limit_of(const struct segment *segment) { return (uintptr_t)segment->start + RESERVE_BYTES; }
static void *top_of(struct segment *segment) {
  /* mlc_on_system_stack reads above its caller's frame. */
  return (void *)(((uintptr_t)segment->start + segment->bytes - 8 * MLC_COPIED_ARGUMENTS) & ~(uintptr_t)15);
}

static void *below_main_fiber(void) { return mlc_bytes((value)(main_fiber.lease.stack_pointer & ~(uint64_t)15)); }

static void on_system_stack(void (*work)(void)) {
  const struct segment *segment = current->segment;
  bool is_on_fiber = segment && (uintptr_t)__builtin_frame_address(0) - (uintptr_t)segment->start < segment->bytes;
  if (is_on_fiber) mlc_run_on(work, below_main_fiber());
  else work();
}

static void free_segments(struct segment *segment) {
  for (struct segment *newer; segment; segment = newer) {
    newer = segment->newer;
    free(segment);
  }
}

static void release(struct fiber *fiber) {
  struct fiber *last = at(&all, --all.count);
  all.items[last->index = fiber->index] = mlc_of_fields(last);
  if (fiber->dirty_index) {
    last = at(&dirty, --dirty.count);
    dirty.items[(last->dirty_index = fiber->dirty_index) - 1] = mlc_of_fields(last);
  }
  free_segments(fiber->first.newer);
  mlc_end_lease(&fiber->lease);
  if (spare.count < MOST_SPARE_FIBERS) mlc_push(&spare, mlc_of_fields(fiber));
  else free(fiber);
}

static void promote(void) {
  for (size_t i = 0; i < dirty.count; i++) {
    struct fiber *fiber = at(&dirty, i);
    mlc_promote(&fiber->body);
    if (fiber != current) mlc_promote_frames(fiber->roots, mlc_displacement_of(&fiber->lease));
    fiber->dirty_index = 0, fiber->has_run = true;
  }
  dirty.count = 0;
}

static void mark_fiber(struct fiber *fiber) {
  if (!fiber || (fiber->marked && !fiber->has_run)) return;
  fiber->marked = true, fiber->has_run = false;
  mlc_mark(fiber->body);
  if (fiber != current) mlc_mark_frames(fiber->roots, mlc_displacement_of(&fiber->lease));
}

static void mark(value block) { mark_fiber(fiber_of(block)); }

/* Frames have no write barrier, so those of a fiber that has run since it was marked are roots. */
static void mark_running(void) {
  for (struct fiber *fiber = current; fiber; fiber = fiber->parent) mark_fiber(fiber);
  for (size_t i = 0; i < calling.count; i++)
    for (struct fiber *fiber = at(&calling, i); fiber; fiber = fiber->parent) mark_fiber(fiber);
  for (size_t i = 0; i < all.count; i++)
    if (at(&all, i)->marked) mark_fiber(at(&all, i));
}

static void sweep(void) {
  main_fiber.marked = false;
  for (size_t i = all.count; i-- > 0;) {
    struct fiber *fiber = at(&all, i);
    if (fiber->marked) fiber->marked = false, mlc_heap.stack_bytes += sizeof *fiber + fiber->stack_bytes - MLC_HOME_BYTES;
    else release(fiber);
  }
}

static uint64_t *main_stack_limit(void) {
  return current == &main_fiber ? &mlc_state.stack_limit : &main_fiber.stack_limit;
}

/* `dirty` always has room for every fiber, so that a switch calls nothing. */
static inline void make_dirty(struct fiber *fiber) {
  if (fiber->dirty_index) return;
  dirty.items[dirty.count++] = mlc_of_fields(fiber);
  fiber->dirty_index = dirty.count;
}

static void start(value passed);

/* A fiber that has not started has no stack pointer until it has moved in. */
static void move_in(struct fiber *fiber) {
  mlc_move_in(&fiber->lease);
  if (!fiber->lease.stack_pointer) fiber->lease.stack_pointer = mlc_new_context(top_of(&fiber->first), start);
}

/* The fiber that is being left may have the same home, so this runs between the two. */
static void move_in_and_go_on(value passed) {
  static uint64_t abandoned;
  move_in(current);
  mlc_switch(&abandoned, current->lease.stack_pointer, passed);
}

static inline value transfer(struct fiber *to, value passed) {
  struct fiber *from = current;
  from->roots = mlc_state.roots;
  from->stack_limit = mlc_state.stack_limit;
  make_dirty(from);
  mlc_state.stack_limit = to->stack_limit;
  current = to;
  if (__builtin_expect(mlc_is_aside(&to->lease), 0)) {
    if (from != &main_fiber)
      return mlc_switch(&from->lease.stack_pointer, mlc_new_context(below_main_fiber(), move_in_and_go_on), passed);
    move_in(to);
  }
  return mlc_switch(&from->lease.stack_pointer, to->lease.stack_pointer, passed);
}

/* C has left a fiber for the system stack, so compiled code goes on there as if no fiber were running. */
static value enter_outside(const value *words) {
  struct fiber *caller = current, waiting = main_fiber;
  uint64_t system_stack = mlc_state.system_stack;
  caller->roots = mlc_state.roots, caller->stack_limit = mlc_state.stack_limit, caller->lease.stack_pointer = 0;
  make_dirty(caller);
  mlc_push(&calling, mlc_of_fields(caller));
  current = &main_fiber;
  mlc_state.roots = waiting.roots, mlc_state.stack_limit = waiting.stack_limit, mlc_state.system_stack = 0;
  value result = mlc_enter(words);
  main_fiber.lease = waiting.lease, main_fiber.roots = waiting.roots;
  main_fiber.stack_limit = mlc_state.stack_limit;
  calling.count--;
  current = caller;
  if (mlc_is_aside(&caller->lease)) mlc_move_in(&caller->lease);
  mlc_state.stack_limit = caller->stack_limit, mlc_state.system_stack = system_stack;
  return result;
}

static const struct mlc_fiber_hooks hooks = {promote,         mark_running,     mark,         sweep,
                                             on_system_stack, main_stack_limit, enter_outside};

static void start(value passed) {
  (void)passed;
  value words[MLC_MOST_ARGUMENTS + 1] = {current->body, MLC_UNIT};
  current->body = MLC_UNIT;
  mlc_state.roots = MLC_LINK;
  mlc_enter(words);
  /* The body never returns, unless it has no room for its last answer. */
  mlc_die("Out_of_memory");
}

/* `body` must end by yielding for the last time. */
value mlc_fiber_create(value body) {
  if (!mlc_fibers) {
    mlc_fibers = &hooks;
    main_fiber.body = MLC_UNIT;
  }
  if (!spare.count) mlc_account(USUAL_BYTES);
  struct fiber *fiber = spare.count ? at(&spare, --spare.count) : mlc_reallocate(NULL, sizeof *fiber);
  if (!fiber || !mlc_begin_lease(&fiber->lease, current->lease.home))
    return free(fiber), mlc_raise(MLC_EXCEPTION(Out_of_memory));
  fiber->first = (struct segment){NULL, NULL, fiber->lease.home->stack, MLC_HOME_BYTES};
  fiber->segment = &fiber->first;
  fiber->stack_bytes = MLC_HOME_BYTES;
  fiber->stack_limit = limit_of(&fiber->first);
  if (!mlc_is_aside(&fiber->lease)) fiber->lease.stack_pointer = mlc_new_context(top_of(&fiber->first), start);
  fiber->roots = MLC_LINK;
  fiber->parent = NULL;
  fiber->body = body;
  fiber->marked = false;
  fiber->dirty_index = 0;
  fiber->index = all.count;
  mlc_push(&all, mlc_of_fields(fiber));
  if (dirty.capacity <= all.count) mlc_vector_grow(&dirty);
  make_dirty(fiber);
  value block = mlc_alloc(1, MLC_TAG_CONTINUATION);
  mlc_fields(block)[0] = mlc_of_fields(fiber) + 1;
  return block;
}

value mlc_fiber_release(value block) {
  release(fiber_of(block));
  mlc_fields(block)[0] = 1;
  return MLC_UNIT;
}

/* This and the next are in compiler/ir/foreign.rs: they may collect, and stay on the fiber's stack. */
value mlc_fiber_resume(value block, value passed) {
  struct fiber *fiber = fiber_of(block);
  fiber->parent = current;
  /* The margin clears what mlc_switch pushes. */
  if (current == &main_fiber) mlc_state.system_stack = ((uintptr_t)__builtin_frame_address(0) - 1024) & ~(uintptr_t)15;
  return transfer(fiber, passed);
}

/* Outside any fiber this gives `otherwise` at once. */
value mlc_fiber_yield(value passed, value otherwise) {
  struct fiber *parent = current->parent;
  if (!parent) return otherwise;
  if (parent == &main_fiber) mlc_state.system_stack = 0;
  return transfer(parent, passed);
}

static size_t next_segment_bytes;

static void add_segment(void) {
  struct segment *older = current->segment;
  if (!(older->newer = mlc_reallocate(NULL, sizeof *older + next_segment_bytes))) return;
  *older->newer = (struct segment){older, NULL, (char *)(older->newer + 1), next_segment_bytes};
}

void *mlc_push_segment(void) {
  if (current == &main_fiber || current->stack_bytes > MLC_STACK_BYTES) {
    mlc_raise(MLC_EXCEPTION(Stack_overflow));
    return NULL;
  }
  if (!current->segment->newer) {
    /* A function that finds no room in an unused segment has a frame that needs a larger one. */
    bool is_unused = (uintptr_t)top_of(current->segment) - (uintptr_t)__builtin_frame_address(0) < RESERVE_BYTES;
    size_t bytes = current->segment->bytes * 4;
    next_segment_bytes = bytes < LARGEST_BYTES || is_unused ? bytes : LARGEST_BYTES;
    on_system_stack(add_segment);
  }
  struct segment *segment = current->segment->newer;
  if (!segment) {
    mlc_raise(MLC_EXCEPTION(Out_of_memory));
    return NULL;
  }
  current->segment = segment;
  current->stack_bytes += segment->bytes;
  mlc_state.stack_limit = limit_of(segment);
  return top_of(segment);
}

static void trim_segments(void) {
  struct segment *kept = current->segment->newer;
  free_segments(kept->newer);
  kept->newer = NULL;
}

void mlc_pop_segment(void) {
  struct segment *segment = current->segment;
  current->stack_bytes -= segment->bytes;
  current->segment = segment->older;
  if (segment->newer && segment->bytes >= LARGEST_BYTES) on_system_stack(trim_segments);
  mlc_state.stack_limit = limit_of(segment->older);
}

#endif
