/* Values, and what a C primitive may do with them.
 *
 * The rule: no collection happens inside a primitive. Allocation never moves anything; it only
 * asks for a collection, which compiled code runs after the primitive has returned. So C registers
 * no roots, and must keep no value in a static variable. The few that are handed the roots, and may
 * collect or run compiled code, are named in compiler/ir/foreign.rs.
 *
 * A primitive takes at most six integer words. One declared [@@noalloc] neither allocates nor raises. */
#ifndef MLC_H
#define MLC_H

#include "layout.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A tagged 63-bit integer, or the address of a block's first field. 64 bits on every target. */
typedef int64_t value;

#define MLC_HEADER(words, tag) ((value)((uint64_t)(words) << MLC_SIZE_SHIFT) | (tag))
#define MLC_STATIC_HEADER(words, tag) (MLC_HEADER(words, tag) | MLC_SPACE_STATIC)
#define MLC_MAX_WORDS (((int64_t)1 << 54) - 1)

/* For what every program carries and seldom runs: it is compiled to be small. */
#define MLC_COLD __attribute__((cold))

/* For a variable that each thread has for itself, and a word that threads share without a lock (threads/threads.h). */
#ifdef MLC_THREADS
#define MLC_HAS_THREADS true
#define MLC_PER_THREAD __thread __attribute__((tls_model("local-exec")))
#define MLC_LOAD(place) __atomic_load_n(&(place), __ATOMIC_ACQUIRE)
#define MLC_STORE(place, word) __atomic_store_n(&(place), word, __ATOMIC_RELEASE)
#define MLC_ADD(place, amount) __atomic_add_fetch(&(place), amount, __ATOMIC_ACQ_REL)
#define MLC_SWAP(place, before, after) __sync_bool_compare_and_swap(&(place), before, after)
#else
#define MLC_HAS_THREADS false
#define MLC_PER_THREAD
#define MLC_LOAD(place) (place)
#define MLC_STORE(place, word) ((void)((place) = (word)))
#define MLC_ADD(place, amount) ((place) += (amount))
#define MLC_SWAP(place, before, after) ((place) == (before) && ((place) = (after), true))
#endif
#define MLC_CACHE_LINE 64

#define MLC_UNIT ((value)1)

static inline bool mlc_is_int(value v) { return v & 1; }
static inline value mlc_of_int(int64_t n) { return (value)((uint64_t)n << 1 | 1); }
static inline int64_t mlc_to_int(value v) { return v >> 1; }
static inline value *mlc_fields(value v) { return (value *)(uintptr_t)v; }
static inline value mlc_of_fields(const void *fields) { return (value)(uintptr_t)fields; }
static inline int mlc_tag(value v) { return (int)(mlc_fields(v)[-1] & 255); }
static inline int64_t mlc_words(value v) { return (int64_t)((uint64_t)mlc_fields(v)[-1] >> MLC_SIZE_SHIFT); }
static inline double *mlc_doubles(value v) { return (double *)(uintptr_t)v; }
static inline char *mlc_bytes(value v) { return (char *)(uintptr_t)v; }
static inline int64_t mlc_string_length(value v) {
  int64_t last = mlc_words(v) * 8 - 1;
  return last - mlc_bytes(v)[last];
}

/* The first word of a custom block points to one of these, and its data follows. Any may be NULL. This is
 * `struct custom_operations` of include/caml/custom.h. */
struct mlc_custom_ops {
  const char *name;
  void (*finalize)(value v);
  int (*compare)(value a, value b);
  int64_t (*hash)(value v);
  void (*serialize)(value v, uint64_t *bytes_32, uint64_t *bytes_64);
  uint64_t (*deserialize)(void *data);
  int (*compare_with_int)(value a, value b);
  const struct mlc_fixed_length {
    int64_t bytes_32, bytes_64;
  } *fixed_length;
};
static inline const struct mlc_custom_ops *mlc_custom_ops(value v) {
  return (const struct mlc_custom_ops *)(uintptr_t)mlc_fields(v)[0];
}
static inline void *mlc_custom_data(value v) { return mlc_fields(v) + 1; }

/* Compiled code boxes these itself: one word of data, an int32 sign-extended. */
extern const struct mlc_custom_ops mlc_int32_ops, mlc_int64_ops, mlc_nativeint_ops;

/* Allocation (alloc.c). Fill every field of a new block, with plain stores, before returning.
 * A `try` form gives 0 when a large block is refused. The others may pass MLC_MAX_HEAP until the next
 * collection, so they are for blocks of a bounded size. */
value mlc_alloc(int64_t words, int tag);
value mlc_try_alloc(int64_t words, int tag);
value mlc_try_alloc_old(int64_t words, int tag);
value mlc_alloc_string(int64_t length);
value mlc_try_alloc_string(int64_t length);
value mlc_copy_string(const char *text);
value mlc_copy_bytes(const void *bytes, int64_t length);
value mlc_box_double(double number);
/* `outside` is how many bytes the block holds outside the heap; it hastens collection. */
value mlc_alloc_custom(const struct mlc_custom_ops *ops, size_t bytes, size_t outside);
void mlc_release_outside(size_t bytes); /* some of them were freed early */

/* Runs `build` with every new block born old, which saves copying a large value that will survive. None of
 * them may be given a young field. */
value mlc_build_old(value (*build)(void *), void *argument);

/* C's `realloc`, for which the main stack gives way under a cap on memory (pages.c). */
void *mlc_reallocate(void *start, size_t bytes);

/* Stores into a block that this primitive did not allocate. */
void mlc_store(value *field, value v);

/* Raising (fail.c). Each only records the exception: write `return mlc_fail("...")`. */
value mlc_raise(value exception);
value mlc_raise_with(value constructor, value argument);
value mlc_fail(const char *message);
value mlc_invalid_argument(const char *message);

/* The predefined exceptions: MLC_EXCEPTION(Not_found) is the constructor. Each symbol is a header
 * and the block that follows it. */
#define MLC_PREDEFINED_EXCEPTIONS(X)                                                                \
  X(Out_of_memory, 1) X(Sys_error, 2) X(Failure, 3) X(Invalid_argument, 4) X(End_of_file, 5)        \
  X(Division_by_zero, 6) X(Not_found, 7) X(Match_failure, 8) X(Stack_overflow, 9)                   \
  X(Sys_blocked_io, 10) X(Assert_failure, 11) X(Undefined_recursive_module, 12)
union mlc_address {
  const void *pointer; /* which may be narrower than the word */
  value word;
};
struct mlc_exception {
  value header;
  union mlc_address name;
  value number;
};
#define MLC_DECLARE_EXCEPTION(name, number) extern const struct mlc_exception mlc_exn_##name;
MLC_PREDEFINED_EXCEPTIONS(MLC_DECLARE_EXCEPTION)
#define MLC_EXCEPTION(name) (mlc_of_fields(&mlc_exn_##name) + 8)

/* The command line (start.c). */
extern char **mlc_argv;

/* A setting of OCAMLRUNPARAM (parameters.c). */
value mlc_run_parameter(value letter);

/* Writes out every open output channel, ignoring errors (channel.c). For fatal exits. */
void mlc_flush_all(void);

#endif
