/* Fibers: coroutines on segmented stacks. CamlinternalEffect builds effect handlers from them.
 *
 * The collector sees a fiber as a continuation block that holds its address, made odd. */
#include "call_stack.h"
#include "lease.h"
#include "stack.h"

#include <stdlib.h>

#ifdef MLC_SWITCHES_STACKS

/* Below a segment's limit: room for two small frames, and the C that does not move to
 * the system stack (this file, the write barrier, memcpy and maths). */
#define RESERVE_BYTES (2 * MLC_SMALL_FRAME + 768 + MLC_SANITISER_BYTES)
#define LARGEST_BYTES ((size_t)1 << 20)
#define MOST_SPARE_FIBERS 256
/* About what a shallow fiber takes. Without threads, its frames can be set aside. */
#define USUAL_BYTES (MLC_HAS_THREADS ? MLC_HOME_BYTES : 512)
#define BYTES_AT_REST (sizeof(struct fiber) + MLC_HAS_THREADS * MLC_HOME_BYTES)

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
#ifdef MLC_THREADS
  struct pool *maker, *dirtier; /* whose lists those are */
  bool is_running;
#endif
  value body;
  bool marked, has_run; /* since it was marked */
  struct segment first;
};

/* A domain's fibers. Only it changes these lists, unless the world is stopped. */
static struct pool {
#ifdef MLC_THREADS
  _Alignas(2 * MLC_CACHE_LINE)
#endif
  struct mlc_vector all;
  struct mlc_vector dirty, spare;
} pools[MLC_DOMAIN_SLOTS];

static MLC_PER_THREAD struct fiber main_fiber;
static MLC_PER_THREAD struct runner {
  struct fiber *current;
  struct mlc_vector calling; /* fibers that have called C, which is now running compiled code */
} runner
#ifndef MLC_THREADS
    = {.current = &main_fiber}
#endif
;

#ifdef MLC_THREADS
static MLC_PER_THREAD struct pool *thread_pool;
static struct pool *own_pool(void) { return thread_pool; }
static struct pool *dirtier_of(const struct fiber *fiber) { return fiber->dirtier; }
static bool is_running(const struct fiber *fiber) { return fiber->is_running; }
static void make_current(struct fiber *fiber) {
  runner.current->is_running = false, fiber->is_running = true, runner.current = fiber;
}
#else
static struct pool *own_pool(void) { return pools; }
static struct pool *dirtier_of(const struct fiber *fiber) { return (void)fiber, pools; }
static bool is_running(const struct fiber *fiber) { return fiber == runner.current; }
static void make_current(struct fiber *fiber) { runner.current = fiber; }
#endif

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
  const struct segment *segment = runner.current->segment;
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

static void make_clean(struct fiber *fiber) {
  struct mlc_vector *dirty = &dirtier_of(fiber)->dirty;
  struct fiber *last = at(dirty, --dirty->count);
  MLC_STORE(last->dirty_index, fiber->dirty_index);
  dirty->items[fiber->dirty_index - 1] = mlc_of_fields(last);
}

static void release(struct fiber *fiber, struct pool *maker) {
  struct fiber *last = at(&maker->all, --maker->all.count);
  maker->all.items[last->index = fiber->index] = mlc_of_fields(last);
  if (fiber->dirty_index) make_clean(fiber);
  free_segments(fiber->first.newer);
  mlc_end_lease(&fiber->lease);
  if (maker->spare.count < MOST_SPARE_FIBERS) mlc_push(&maker->spare, mlc_of_fields(fiber));
  else free(mlc_kept_by(&fiber->lease)), free(fiber);
}

static void promote(const struct mlc_mutator *mutator) {
  struct mlc_vector *dirty = &pools[mlc_index_of(mutator)].dirty;
  for (size_t i = 0; i < dirty->count; i++) {
    struct fiber *fiber = at(dirty, i);
    mlc_promote(&fiber->body);
    if (!is_running(fiber)) mlc_promote_frames(fiber->roots, mlc_displacement_of(&fiber->lease));
    fiber->dirty_index = 0, fiber->has_run = true;
  }
  dirty->count = 0;
}

static void mark_frames(struct fiber *fiber) {
  mlc_mark(fiber->body);
  if (!is_running(fiber)) mlc_mark_frames(fiber->roots, mlc_displacement_of(&fiber->lease));
}

static void mark_fiber(struct fiber *fiber) {
  if (!fiber || (fiber->marked && !fiber->has_run)) return;
  fiber->marked = true, fiber->has_run = false;
  mark_frames(fiber);
}

static void mark(value block) { mark_fiber(fiber_of(block)); }

/* It ends at a thread's own stack, which is in no list, and so keeps no mark. */
static void mark_chain(struct fiber *fiber) {
  for (; fiber->parent; fiber = fiber->parent) mark_fiber(fiber);
  mark_frames(fiber);
}

static void mark_running(struct mlc_state *thread) {
  const struct runner *its = MLC_HAS_THREADS ? thread->fibers : &runner;
  if (!its) return;
  mark_chain(its->current);
  for (size_t i = 0; i < its->calling.count; i++) mark_chain(at(&its->calling, i));
}

/* Frames have no write barrier, so those of a fiber that has run since it was marked are roots. */
static void mark_changed(void) {
  for (const struct pool *pool = pools; pool < pools + mlc_mutator_count(); pool++)
    for (size_t i = 0; i < pool->all.count; i++)
      if (at(&pool->all, i)->marked) mark_fiber(at(&pool->all, i));
}

static void sweep(void) {
  for (struct pool *pool = pools; pool < pools + mlc_mutator_count(); pool++) {
    for (size_t i = pool->all.count; i-- > 0;) {
      struct fiber *fiber = at(&pool->all, i);
      if (!fiber->marked) release(fiber, pool);
      else fiber->marked = false, mlc_heap.stack_bytes += BYTES_AT_REST + fiber->stack_bytes - MLC_HOME_BYTES;
    }
  }
}

static uint64_t *main_stack_limit(void) {
  return runner.current == &main_fiber ? &mlc_state.stack_limit : &main_fiber.stack_limit;
}

static void grow_dirty(void) { mlc_vector_grow(&own_pool()->dirty); }

/* With one thread, `dirty` always has room for every fiber, so that a switch calls nothing. One that is in another
 * domain's list may stay there: it came with a young value, so the next collection is of both. */
static inline void make_dirty(struct fiber *fiber) {
  struct mlc_vector *dirty = &own_pool()->dirty;
  if (MLC_LOAD(fiber->dirty_index)) return;
#ifdef MLC_THREADS
  if (dirty->count == dirty->capacity) on_system_stack(grow_dirty);
  fiber->dirtier = own_pool();
#endif
  dirty->items[dirty->count++] = mlc_of_fields(fiber);
  fiber->dirty_index = dirty->count;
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
  move_in(runner.current);
  mlc_switch(&abandoned, runner.current->lease.stack_pointer, passed);
}

static inline value transfer(struct fiber *to, value passed) {
  struct fiber *from = runner.current;
  from->roots = mlc_state.roots;
  from->stack_limit = mlc_state.stack_limit;
  make_dirty(from);
  mlc_state.stack_limit = to->stack_limit;
  make_current(to);
  if (__builtin_expect(mlc_is_aside(&to->lease), 0)) {
    if (from != &main_fiber)
      return mlc_switch(&from->lease.stack_pointer, mlc_new_context(below_main_fiber(), move_in_and_go_on), passed);
    move_in(to);
  }
  return mlc_switch(&from->lease.stack_pointer, to->lease.stack_pointer, passed);
}

/* C has left a fiber for the system stack, so compiled code goes on there as if no fiber were running. */
static value enter_outside(const value *words) {
  struct fiber *caller = runner.current, waiting = main_fiber;
  uint64_t system_stack = mlc_state.system_stack;
  caller->roots = mlc_state.roots, caller->stack_limit = mlc_state.stack_limit, caller->lease.stack_pointer = 0;
  make_dirty(caller);
  mlc_push(&runner.calling, mlc_of_fields(caller));
  make_current(&main_fiber);
  mlc_state.roots = waiting.roots, mlc_state.stack_limit = waiting.stack_limit, mlc_state.system_stack = 0;
  value result = mlc_enter(words);
  main_fiber.lease = waiting.lease, main_fiber.roots = waiting.roots;
  main_fiber.stack_limit = mlc_state.stack_limit;
  runner.calling.count--;
  make_current(caller);
  if (mlc_is_aside(&caller->lease)) mlc_move_in(&caller->lease);
  mlc_state.stack_limit = caller->stack_limit, mlc_state.system_stack = system_stack;
  return result;
}

static void visit_waiting(mlc_frames_visitor *visit, void *context) {
  for (const struct fiber *fiber = runner.current->parent; fiber; fiber = fiber->parent)
    visit(fiber->roots, mlc_displacement_of(&fiber->lease), context);
}

static const struct mlc_fiber_hooks hooks = {promote,         mark_running,     mark_changed,  mark,         sweep,
                                             on_system_stack, main_stack_limit, enter_outside, visit_waiting};

void mlc_use_fibers(void) { mlc_fibers = &hooks, main_fiber.body = MLC_UNIT; }

#ifdef MLC_THREADS

void mlc_enter_fibers(void) {
  main_fiber = (struct fiber){.body = MLC_UNIT, .is_running = true};
  runner = (struct runner){.current = &main_fiber}, mlc_state.fibers = &runner;
  thread_pool = pools + mlc_index_of(mlc_own());
}

void mlc_leave_fibers(const struct mlc_state *thread) {
  const struct runner *its = thread->fibers;
  if (!its) return;
  struct fiber *first = its->current;
  while (first->parent) first = first->parent;
  if (first->dirty_index) make_clean(first);
  free(its->calling.items);
}

#endif

static void start(value passed) {
  (void)passed;
  value words[MLC_MOST_ARGUMENTS + 1] = {runner.current->body, MLC_UNIT};
  runner.current->body = MLC_UNIT;
  mlc_state.roots = MLC_LINK;
  mlc_enter(words);
  /* The body never returns, unless it has no room for its last answer. */
  mlc_die("Out_of_memory");
}

/* `body` must end by yielding for the last time. */
value mlc_fiber_create(value body) {
  struct pool *pool = own_pool();
  struct fiber *fiber;
  if (!mlc_fibers) mlc_use_fibers();
  if (pool->spare.count) {
    fiber = at(&pool->spare, --pool->spare.count);
  } else {
    mlc_account(USUAL_BYTES);
    if ((fiber = mlc_reallocate(NULL, sizeof *fiber))) fiber->lease = (struct mlc_lease){0};
  }
  if (!fiber || !mlc_begin_lease(&fiber->lease, runner.current->lease.home))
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
#ifdef MLC_THREADS
  fiber->maker = pool, fiber->is_running = false;
#endif
  fiber->index = pool->all.count;
  mlc_push(&pool->all, mlc_of_fields(fiber));
  if (pool->dirty.capacity <= pool->all.count) grow_dirty();
  make_dirty(fiber);
  value block = mlc_alloc(1, MLC_TAG_CONTINUATION);
  mlc_fields(block)[0] = mlc_of_fields(fiber) + 1;
  return block;
}

value mlc_fiber_release(value block) {
  struct fiber *fiber = fiber_of(block);
  mlc_fields(block)[0] = 1;
#ifdef MLC_THREADS
  /* One that is in another domain's lists is left for the collector. */
  if (fiber->maker != own_pool() || (MLC_LOAD(fiber->dirty_index) && fiber->dirtier != own_pool()))
    return fiber->roots = MLC_LINK, MLC_UNIT;
#endif
  release(fiber, own_pool());
  return MLC_UNIT;
}

value mlc_fiber_calls(value block, value depth) {
  return mlc_calls_in(fiber_of(block)->roots, mlc_displacement_of(&fiber_of(block)->lease), depth);
}

/* This and the next are in compiler/ir/foreign.rs: they may collect, and stay on the fiber's stack. */
value mlc_fiber_resume(value block, value passed) {
  struct fiber *fiber = fiber_of(block);
  fiber->parent = runner.current;
  /* The margin clears what mlc_switch pushes. */
  if (runner.current == &main_fiber)
    mlc_state.system_stack = ((uintptr_t)__builtin_frame_address(0) - 1024) & ~(uintptr_t)15;
  return transfer(fiber, passed);
}

/* Outside any fiber this gives `otherwise` at once. */
value mlc_fiber_yield(value passed, value otherwise) {
  struct fiber *parent = runner.current->parent;
  if (!parent) return otherwise;
  if (parent == &main_fiber) mlc_state.system_stack = 0;
  return transfer(parent, passed);
}

static MLC_PER_THREAD size_t next_segment_bytes;

static void add_segment(void) {
  struct segment *older = runner.current->segment;
  if (!(older->newer = mlc_reallocate(NULL, sizeof *older + next_segment_bytes))) return;
  *older->newer = (struct segment){older, NULL, (char *)(older->newer + 1), next_segment_bytes};
}

void *mlc_push_segment(void) {
  if (runner.current == &main_fiber || runner.current->stack_bytes > MLC_LOAD(mlc_stack_bytes)) {
    mlc_raise(MLC_EXCEPTION(Stack_overflow));
    return NULL;
  }
  if (!runner.current->segment->newer) {
    /* A function that finds no room in an unused segment has a frame that needs a larger one. */
    bool is_unused = (uintptr_t)top_of(runner.current->segment) - (uintptr_t)__builtin_frame_address(0) < RESERVE_BYTES;
    size_t bytes = runner.current->segment->bytes * 4;
    next_segment_bytes = bytes < LARGEST_BYTES || is_unused ? bytes : LARGEST_BYTES;
    on_system_stack(add_segment);
  }
  struct segment *segment = runner.current->segment->newer;
  if (!segment) {
    mlc_raise(MLC_EXCEPTION(Out_of_memory));
    return NULL;
  }
  runner.current->segment = segment;
  runner.current->stack_bytes += segment->bytes;
  mlc_state.stack_limit = limit_of(segment);
  return top_of(segment);
}

static void trim_segments(void) {
  struct segment *kept = runner.current->segment->newer;
  free_segments(kept->newer);
  kept->newer = NULL;
}

void mlc_pop_segment(void) {
  struct segment *segment = runner.current->segment;
  runner.current->stack_bytes -= segment->bytes;
  runner.current->segment = segment->older;
  if (segment->newer && segment->bytes >= LARGEST_BYTES) on_system_stack(trim_segments);
  mlc_state.stack_limit = limit_of(segment->older);
}

#else

void mlc_use_fibers(void) {}
void mlc_enter_fibers(void) {}
void mlc_leave_fibers(const struct mlc_state *thread) { (void)thread; }

#endif
