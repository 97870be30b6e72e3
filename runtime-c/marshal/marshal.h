/* OCaml's format for marshalled values. A header gives the length of the data and the number of its
 * objects; the data is the value's parts, depth first, with numbers big-endian unless a code says not.
 * A part that was met before is written as its distance back, counted in objects. If the data is compressed, it is
 * written as its number. */
#ifndef MLC_MARSHAL_H
#define MLC_MARSHAL_H

#include "../state.h"
#include "../values/bigarray.h"

#define MAGIC_SMALL 0x8495A6BEu
#define MAGIC_BIG 0x8495A6BFu
#define MAGIC_COMPRESSED 0x8495A6BDu
enum { SMALL_HEADER = 20, BIG_HEADER = 32, LEAST_HEADER = 16, MOST_HEADER = 56, DIGEST_BYTES = 16 };

enum code {
  INT8, INT16, INT32, INT64, SHARED8, SHARED16, SHARED32, FLOATS32_LITTLE, BLOCK32, STRING8, STRING32, FLOAT_BIG,
  FLOAT_LITTLE, FLOATS8_BIG, FLOATS8_LITTLE, FLOATS32_BIG, CODE_POINTER,
  BLOCK64 = 0x13, SHARED64, STRING64, FLOATS64_BIG, FLOATS64_LITTLE, CUSTOM_SIZED, CUSTOM_FIXED,
  /* These hold a small length, number, or size and tag, in their low bits. */
  SMALL_STRING = 0x20, SMALL_INT = 0x40, SMALL_BLOCK = 0x80
};

enum { LONG_DIMENSION = 0xFFFF };

/* For a kind of bigarray that is as wide as a word, its bits on a 32-bit machine. */
static inline int least_bits(int kind) { return kind == CAML_BA_CAML_INT ? 31 : kind == CAML_BA_NATIVE_INT ? 32 : 0; }

value caml_output_value_to_string(value v, value flags);
value mlc_marshal_into(value v, value flags, char *bytes, size_t room); /* gives the length */
value mlc_unmarshal(const char *caller, const char *message, uint64_t length);

/* One number of the custom block that is being written or read. */
void mlc_serialize(uint64_t number, int size);
uint64_t mlc_deserialize(int size);

/* stubs/serialising.c sets these once a stub has registered a kind of custom block. */
struct mlc_custom_readers {
  const struct mlc_custom_ops *(*find)(const char *name);
  uint64_t (*fill)(const struct mlc_custom_ops *ops, void *data); /* gives the bytes that it has filled */
};
extern const struct mlc_custom_readers *mlc_custom_readers;

/* compress.c. The hooks are null unless the program is linked with OCaml's compression. */
struct mlc_piece;
extern bool (*caml_extern_compress_output)(struct mlc_piece **list);
extern size_t (*caml_intern_decompress_input)(unsigned char *to, uint64_t room, const unsigned char *from, uint64_t count);
char *mlc_compress(const char *bytes, size_t *count); /* NULL for want of memory; the caller frees it */

/* code.c: a closure's code is its distance from this address, in the program that has this digest. */
uint64_t mlc_code_origin(void);
const char *mlc_code_digest(void);

/* Fields that are still to be written, or read. */
struct run {
  value *next;
  int64_t left;
};

struct agenda {
  struct run *runs;
  size_t count, capacity;
};

static inline bool put_off(struct agenda *agenda, struct run run) {
  if (run.left == 0) return true;
  if (agenda->count == agenda->capacity) {
    struct run *runs = mlc_reallocate(agenda->runs, (2 * agenda->capacity + 32) * sizeof *runs);
    if (!runs) return false;
    agenda->runs = runs, agenda->capacity = 2 * agenda->capacity + 32;
  }
  agenda->runs[agenda->count++] = run;
  return true;
}

/* The next field, or NULL at the end. */
static inline value *next_field(struct agenda *agenda) {
  if (!agenda->count) return NULL;
  struct run *run = agenda->runs + agenda->count - 1;
  agenda->count -= --run->left == 0;
  return run->next++;
}

#endif
