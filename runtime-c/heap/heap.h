/* The collector's own state and parts.
 *
 * A minor collection copies every live block out of the nursery. A major collection marks the old space and moves
 * nothing. It works in slices, each right after a minor collection, and a small heap takes only one.
 *
 * The invariants:
 * - Every word outside the nursery that points into it is in a root frame, in the remembered set, or in a block on
 *   the fresh list.
 * - Between slices, a field of a marked block that points to an unmarked one is still to be scanned, or is in the
 *   remembered set. The write barrier keeps that by marking what is stored. Roots have no barrier, so marking ends
 *   only in a slice that has scanned them afresh. New blocks are born unmarked.
 * - While `is_shared` is clear, each nursery is reached only from the threads of its own domain, which may then
 *   empty it alone. Any other collection stops all domains, and once there are several, marking takes one slice. */
#ifndef MLC_HEAP_H
#define MLC_HEAP_H

#include "../threads/threads.h"

/* The old space is made of aligned chunks. A mark covers every word of a live block, so the unmarked runs are the
 * free space and nothing is swept. One bitmap is being marked while the other, from the last collection, shows the
 * runs. */
#define MLC_CHUNK_BYTES ((size_t)2 << 20)
#define MLC_CHUNK_WORDS (MLC_CHUNK_BYTES / 8)
struct mlc_chunk {
  uint64_t marks[2][MLC_CHUNK_WORDS / 64];
  uint64_t live_words;
  value data[];
};

/* A block of more than MLC_MOST_WORDS is allocated by itself, after one of these. */
#define MLC_MOST_WORDS 4096
#define MLC_SMALL_WORDS 32
struct mlc_large {
  struct mlc_large *next;
  uint64_t bytes : 56;
  bool marked;
  _Alignas(8) value header;
};

/* Allocates through the holes of one chunk at a time. */
struct mlc_cursor {
  value *next, *end;
  struct mlc_chunk *chunk;
};

struct mlc_vector {
  value *items;
  size_t count, capacity;
};

/* What the nursery's present size is being judged by. */
struct mlc_trial {
  uint64_t used, survived;
  uint64_t small_rate; /* of survival in the small nursery, in 1024ths */
  int64_t left;        /* trials until the other size gets one */
};

/* What belongs to one domain. Only its running thread uses this, or a collection that has stopped the world. */
struct mlc_mutator {
  uint64_t nursery, nursery_bytes; /* the first as in `mlc_state` */
  struct mlc_trial trial;
  uint64_t young, limit;        /* as in `mlc_state`, while no thread of the domain runs */
  struct mlc_vector remembered; /* addresses of fields */
  struct mlc_vector fresh;      /* blocks born in the old space since the last minor collection */
  struct mlc_vector waiting;    /* addresses of fields that are yet to be promoted */
  struct mlc_vector work;       /* what is yet to be marked; see major.c */
  struct mlc_cursor small, medium;
  uint64_t copied_words;   /* by this domain's thread, from any nursery */
  uint64_t survived_words; /* that its roots led to, at the last minor collection */
  uint64_t minor_words, promoted_words, major_words;
  bool has_finalisers_due;
};

#ifdef MLC_THREADS

/* threads/heap.c */
extern MLC_PER_THREAD struct mlc_mutator *mlc_own_mutator;
static inline struct mlc_mutator *mlc_own(void) { return mlc_own_mutator; }
size_t mlc_mutator_count(void); /* of the domains that there have ever been at once */
struct mlc_mutator *mlc_mutator_at(size_t index);
void mlc_each_thread(struct mlc_mutator *mutator, void (*visit)(struct mlc_state *thread));
bool mlc_map_nurseries(void);
bool mlc_promote_together(void); /* these are false, and do nothing, if no other thread could help */
bool mlc_mark_together(void);

/* threads/world.c: makes this the only thread that runs. False if another did so first, and has collected. */
bool mlc_stop_world(void);
void mlc_restart_world(void);

#else

extern struct mlc_mutator mlc_only_mutator;
static inline struct mlc_mutator *mlc_own(void) { return &mlc_only_mutator; }
static inline size_t mlc_mutator_count(void) { return 1; }
static inline struct mlc_mutator *mlc_mutator_at(size_t index) { return (void)index, mlc_own(); }
static inline void mlc_each_thread(struct mlc_mutator *mutator, void (*visit)(struct mlc_state *thread)) {
  (void)mutator, visit(&mlc_state);
}
static inline bool mlc_promote_together(void) { return false; }
static inline bool mlc_mark_together(void) { return false; }

#endif

static inline size_t mlc_index_of(const struct mlc_mutator *mutator) {
  return MLC_HAS_THREADS ? (size_t)((mutator->nursery - mlc_nurseries.start) / MLC_NURSERY_RESERVE) : 0;
}

/* While domains run, they change this under the shared lock, or by atomic operations. */
struct mlc_heap {
  struct mlc_vector customs; /* custom blocks that have a `finalize` */
  int side;                  /* of the bitmaps, the one that is marked */
  bool is_marking;
  bool is_racing; /* several threads are at work on the present collection */
  bool is_shared;

  /* Sorted by a major collection, fullest first. Those between the two indexes have not been
   * allocated in since: small blocks take them from the front, and others from the back. */
  struct mlc_vector chunks;
  size_t first_unused, last_unused;
  struct mlc_large *large, *spare_large;

  uint64_t held_bytes, most_bytes; /* taken from the system, and MLC_MAX_HEAP */
  uint64_t live_bytes;             /* at the last major collection */
  uint64_t overhead;               /* the allowance in hundredths of those: `Gc.space_overhead` */
  uint64_t goal_bytes;             /* those bytes, and the allowance that followed */
  uint64_t stack_bytes;            /* found by the latest, which count as live */
  uint64_t added_bytes, allowance; /* since the last slice, and how many call for the next */
  struct mlc_vector reserve;       /* chunks mapped ahead, so that a minor collection finds room */
  bool is_exhausted;               /* Out_of_memory is due, at the next collection that can raise it */
  bool is_short;                   /* there was no room, so every empty chunk is to be given back */
  int grace;                       /* minor collections until room is looked for again */
  bool major_requested, collecting, stress;

  uint64_t minor_count, major_count, top_bytes;
};
extern struct mlc_heap mlc_heap;

/* Before a young value goes where another domain might find it. */
static inline void mlc_share_nursery(void) {
  if (MLC_HAS_THREADS && !MLC_LOAD(mlc_heap.is_shared)) MLC_STORE(mlc_heap.is_shared, true);
}

static inline struct mlc_chunk *mlc_chunk_of(value v) {
  return (struct mlc_chunk *)((uintptr_t)(v - 8) & ~(uintptr_t)(MLC_CHUNK_BYTES - 1));
}
static inline struct mlc_large *mlc_large_of(value v) {
  return (struct mlc_large *)(mlc_bytes(v) - sizeof(struct mlc_large));
}

/* Root frames that belong at `start` and after are `shift` bytes further on; see control/lease.h. */
struct mlc_displacement {
  uint64_t start, bytes, shift;
};
#define MLC_IN_PLACE ((struct mlc_displacement){0, 0, 0})
static inline value *mlc_frame_of(uint64_t link, struct mlc_displacement moved) {
  link &= ~(uint64_t)MLC_LINK_BITS;
  return mlc_fields((value)(link - moved.start < moved.bytes ? link + moved.shift : link));
}

typedef void mlc_frames_visitor(uint64_t link, struct mlc_displacement moved, void *context);

/* pages.c: memory from the system. `bytes` is a multiple of MLC_CHUNK_BYTES, and so is the address. */
void *mlc_map(size_t bytes);
void mlc_unmap(void *start, size_t bytes);
void mlc_prefer_huge_pages(void *start, size_t bytes);
void mlc_vector_grow(struct mlc_vector *vector);
static inline void mlc_push(struct mlc_vector *vector, value item) {
  if (vector->count == vector->capacity) mlc_vector_grow(vector);
  vector->items[vector->count++] = item;
}

/* old_space.c. Sizes count the header. */
value *mlc_old_refill(struct mlc_cursor *cursor, size_t words);
static inline value *mlc_old_alloc(size_t words) {
  struct mlc_cursor *cursor = words <= MLC_SMALL_WORDS ? &mlc_own()->small : &mlc_own()->medium;
  value *block = cursor->next;
  if ((size_t)(cursor->end - block) < words) return mlc_old_refill(cursor, words);
  cursor->next = block + words;
  return block;
}
bool mlc_old_has_room(void); /* within the limit, and with a full reserve */
void mlc_old_clear_marks(void);
void mlc_old_reclaim(void);
void mlc_old_verify(value block);
#define MLC_POISON 0xDA

/* large.c */
value mlc_large_alloc(int64_t words, int tag, bool may_refuse);
void mlc_large_reclaim(void);
void mlc_large_release(uint64_t bytes); /* gives back spare blocks, of at least so many bytes if there are */

/* collect.c */
void mlc_heap_init(void);
void mlc_open_nursery(struct mlc_mutator *mutator, size_t index);
void mlc_load_nursery(void); /* into `mlc_state` */
static inline void mlc_save_nursery(void) { mlc_own()->young = mlc_state.young, mlc_own()->limit = mlc_state.limit; }
value mlc_collect_now(value major);
void mlc_account(uint64_t bytes);
void mlc_count_held(uint64_t bytes);
void mlc_request_major_collection(void);
static inline bool mlc_is_within_limit(uint64_t more) { return mlc_heap.held_bytes + more <= mlc_heap.most_bytes; }

/* minor.c */
void mlc_promote_roots_of(struct mlc_mutator *mutator);
void mlc_promote_common_roots(void);
void mlc_promote(value *root);
void mlc_promote_frames(uint64_t link, struct mlc_displacement moved);

/* barrier.c */
void mlc_limit_remembered(void); /* asks for a collection if the set is large */

/* major.c */
void mlc_major_slice(int64_t budget); /* scans about so many bytes, starting a collection if none is under way */
void mlc_mark(value v);
void mlc_mark_root(value *root); /* which may be zero */
void mlc_mark_frames(uint64_t link, struct mlc_displacement moved);
void mlc_finish_marking(void);
void mlc_mark_some(int64_t words);
bool mlc_is_live(value v);
void mlc_shade(value v); /* marks an old block between slices, given room for two items of work */

/* weak.c sets these with the first weak array or finaliser. A minor collection treats those as strong. */
struct mlc_weak_hooks {
  void (*promote)(void);
  void (*after_marking)(void);
};
void mlc_use_weak(void);
void mlc_orphan_finalisers(void); /* of a domain that is ending: any other may run them */
extern const struct mlc_weak_hooks *mlc_weak;

/* stubs/roots.c sets these once C may hold a value. */
struct mlc_root_hooks {
  void (*promote)(void);
  void (*mark)(void);
  void (*visit_locals)(const struct mlc_state *thread, void (*visit)(value *root));
  void (*forget_locals)(void);
};
extern const struct mlc_root_hooks *mlc_c_roots;

/* start.c: when the system refuses memory, the main stack gives up half of what it has not used.
 * That leaves `mlc_state` alone, so the limit is set afterwards. */
bool mlc_shrink_stack(size_t wanted);
void mlc_set_stack_limit(void);

/* fiber.c sets these when the first fiber is made, so that other programs carry none of it. */
struct mlc_fiber_hooks {
  void (*promote)(const struct mlc_mutator *mutator);
  void (*mark_running)(struct mlc_state *thread);
  void (*mark_changed)(void);
  void (*mark)(value fiber);
  void (*sweep)(void);
  void (*on_system_stack)(void (*work)(void));
  uint64_t *(*main_stack_limit)(void);
  value (*enter_outside)(const value *words);
  void (*visit_waiting)(mlc_frames_visitor *visit, void *context); /* those that the running fiber returns to */
};
extern const struct mlc_fiber_hooks *mlc_fibers;

#endif
