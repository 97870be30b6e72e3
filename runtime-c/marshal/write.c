/* Marshalling. The value is written to memory of our own, after room for the largest header. */
#include "../heap/heap.h"
#include "../system/system.h"
#include "marshal.h"

#include <stdlib.h>

/* The bits of `Marshal.extern_flags`, and one more that compiler-libs add. */
enum { NO_SHARING = 1, CLOSURES = 2, COMPAT_32 = 4, COMPRESSED = 8 };

/* The blocks that have been met in one stretch of addresses. Neighbours are often met in turn, and then share a search
 * and a line of the cache. A block with a field takes two words, so each has a place of its own. */
enum { STRETCH_PLACES = 16, PLACE_BYTES = 16, FIRST_TABLE_BITS = 4 };
struct stretch {
  uint64_t key;                     /* zero if it is free */
  uint32_t numbers[STRETCH_PLACES]; /* from one */
};

/* After a failure an exception is recorded, and nothing more is written. */
struct writer {
  char *bytes;
  size_t used, capacity, most; /* `most` is the room that the caller has */
  int flags;
  bool has_failed;
  uint64_t objects, words32, words64; /* the last two are what reading it would allocate, for each size of word */
  struct stretch *table, *latest;     /* open hashing, at most half full */
  size_t stretches;
  int table_bits;
  struct stretch first_table[1 << FIRST_TABLE_BITS];
};

static void refuse(struct writer *out, value (*raise)(const char *), const char *message) {
  if (!out->has_failed) raise(message);
  out->has_failed = true;
}

static void run_out(struct writer *out) {
  if (!out->has_failed) mlc_raise(MLC_EXCEPTION(Out_of_memory));
  out->has_failed = true;
}

__attribute__((noinline)) static bool grow(struct writer *out, size_t more) {
  if (out->has_failed) return false;
  size_t capacity = 2 * out->capacity > out->used + more ? 2 * out->capacity : out->used + more + 1000;
  char *bytes = mlc_reallocate(out->bytes, capacity);
  if (!bytes) return run_out(out), false;
  out->bytes = bytes, out->capacity = capacity;
  return true;
}

static inline void put_bytes(struct writer *out, const void *bytes, size_t count) {
  if (out->used + count > out->capacity && !grow(out, count)) return;
  memcpy(out->bytes + out->used, bytes, count);
  out->used += count;
}

/* It stores a whole word, and keeps what it needs. */
static inline void put_number(struct writer *out, uint64_t number, int size) {
  if (out->used + 8 > out->capacity && !grow(out, 8)) return;
  memcpy(out->bytes + out->used, &(uint64_t){__builtin_bswap64(number << (64 - 8 * size))}, 8);
  out->used += (size_t)size;
}

/* The same, over what has been written. */
static char *set_number(char *at, uint64_t number, int size) {
  uint64_t swapped = __builtin_bswap64(number);
  return (char *)memcpy(at, (char *)&swapped + 8 - size, (size_t)size) + size;
}

static inline void put(struct writer *out, int code, uint64_t number, int size) {
  put_number(out, (uint64_t)code, 1);
  put_number(out, number, size);
}

static inline void check_32(struct writer *out, bool fits, const char *message) {
  if (!fits && out->flags & COMPAT_32) refuse(out, mlc_fail, message);
}

static bool fits_bits(int64_t number, int bits) {
  return number >= -((int64_t)1 << (bits - 1)) && number < (int64_t)1 << (bits - 1);
}

static inline void put_int(struct writer *out, int64_t number) {
  check_32(out, fits_bits(number, 31), "output_value: integer cannot be read back on 32-bit platform");
  if (number >= 0 && number < SMALL_INT) put_number(out, (uint64_t)(SMALL_INT + number), 1);
  else if (fits_bits(number, 8)) put(out, INT8, (uint64_t)number, 1);
  else if (fits_bits(number, 16)) put(out, INT16, (uint64_t)number, 2);
  else if (fits_bits(number, 31)) put(out, INT32, (uint64_t)number, 4);
  else put(out, INT64, (uint64_t)number, 8);
}

static inline struct stretch *place_of(const struct writer *out, uint64_t key) {
  size_t mask = ((size_t)1 << out->table_bits) - 1, i = (size_t)(key * 0x9E3779B97F4A7C15 >> (64 - out->table_bits));
  while (out->table[i].key && out->table[i].key != key) i = (i + 1) & mask;
  return out->table + i;
}

static void free_table(struct writer *out, struct stretch *table) {
  if (table != out->first_table) free(table);
}

__attribute__((noinline)) static bool grow_table(struct writer *out) {
  struct stretch *old = out->table;
  size_t count = (size_t)1 << out->table_bits;
  int bits = out->table_bits + (out->table_bits < 16 ? 2 : 1);
  struct stretch *table =
      (uint64_t)sizeof *table << bits <= SIZE_MAX / 2 ? mlc_reallocate(NULL, sizeof *table << bits) : NULL;
  if (!table) return run_out(out), false;
  mlc_prefer_huge_pages(table, sizeof *table << bits);
  out->table = memset(table, 0, sizeof *table << bits), out->table_bits = bits;
  for (size_t i = 0; i < count; i++)
    if (old[i].key) *place_of(out, old[i].key) = old[i];
  return free_table(out, old), true;
}

/* Tells whether the block is still to be written. If it was met before, this writes where. */
static inline bool is_new(struct writer *out, value block) {
  if (out->flags & NO_SHARING) return true;
  uint64_t place = (uint64_t)block / PLACE_BYTES, key = place / STRETCH_PLACES + 1;
  if (out->latest->key != key) {
    if (2 * out->stretches >= (size_t)1 << out->table_bits && !grow_table(out)) return false;
    out->latest = place_of(out, key);
    out->stretches += !out->latest->key, out->latest->key = key;
  }
  uint32_t *met = out->latest->numbers + place % STRETCH_PLACES;
  if (out->objects == UINT32_MAX) return run_out(out), false;
  if (!*met) return *met = (uint32_t)++out->objects, true;
  uint64_t distance = out->flags & COMPRESSED ? *met - 1 : out->objects - (*met - 1);
  if (distance < 1 << 8) put(out, SHARED8, distance, 1);
  else if (distance < 1 << 16) put(out, SHARED16, distance, 2);
  else put(out, SHARED32, distance, 4);
  return false;
}

static void count_words(struct writer *out, uint64_t bytes32, uint64_t bytes64) {
  out->words32 += 1 + (bytes32 + 3) / 4;
  out->words64 += 1 + (bytes64 + 7) / 8;
}

/* The greatest size that a header of 32 bits holds. */
#define MOST_WORDS_32 ((1 << 22) - 1)

static inline void put_header(struct writer *out, int64_t words, int tag) {
  check_32(out, words <= MOST_WORDS_32, "output_value: array cannot be read back on 32-bit platform");
  if (tag < 16 && words < 8) put_number(out, (uint64_t)(SMALL_BLOCK + tag + (words << 4)), 1);
  else
    put(out, words <= MOST_WORDS_32 ? BLOCK32 : BLOCK64, (uint64_t)MLC_STATIC_HEADER(words, tag),
        words <= MOST_WORDS_32 ? 4 : 8);
}

static void put_string(struct writer *out, value text) {
  uint64_t length = (uint64_t)mlc_string_length(text);
  check_32(out, length < 4 * MOST_WORDS_32, "output_value: string cannot be read back on 32-bit platform");
  if (length < SMALL_STRING) put_number(out, SMALL_STRING + length, 1);
  else if (length < 1 << 8) put(out, STRING8, length, 1);
  else if (length <= UINT32_MAX) put(out, STRING32, length, 4);
  else put(out, STRING64, length, 8);
  put_bytes(out, mlc_bytes(text), (size_t)length);
  count_words(out, length + 1, length + 1);
}

static void put_floats(struct writer *out, value block) {
  uint64_t count = (uint64_t)mlc_words(block);
  check_32(out, count <= MOST_WORDS_32 / 2, "output_value: float array cannot be read back on 32-bit platform");
  if (mlc_tag(block) == MLC_TAG_DOUBLE) put_number(out, FLOAT_LITTLE, 1);
  else if (count < 1 << 8) put(out, FLOATS8_LITTLE, count, 1);
  else if (count <= UINT32_MAX) put(out, FLOATS32_LITTLE, count, 4);
  else put(out, FLOATS64_LITTLE, count, 8);
  put_bytes(out, mlc_bytes(block), (size_t)count * 8);
  count_words(out, count * 8, count * 8);
}

static void put_boxed_int(struct writer *out, value box) {
  const struct mlc_custom_ops *ops = mlc_custom_ops(box);
  int64_t number = mlc_boxed_int(box);
  put_number(out, CUSTOM_FIXED, 1);
  put_bytes(out, ops->name, strlen(ops->name) + 1);
  if (ops != &mlc_nativeint_ops) put_number(out, (uint64_t)number, ops == &mlc_int32_ops ? 4 : 8);
  else if (fits_bits(number, 32)) put(out, 1, (uint64_t)number, 4);
  else put(out, 2, (uint64_t)number, 8);
  count_words(out, ops == &mlc_int64_ops ? 12 : 8, 16);
}

static MLC_PER_THREAD struct writer *serializing;

void mlc_serialize(uint64_t number, int size) { put_number(serializing, number, size); }

static void serialize_bigarray(value v, uint64_t *bytes_32, uint64_t *bytes_64) {
  struct caml_ba_array *array = Caml_ba_array_val(v);
  struct writer *out = serializing;
  int kind = mlc_bigarray_kind(array), width = mlc_number_width(kind), size = width;
  int64_t numbers = (int64_t)caml_ba_num_elts(array) * mlc_numbers_in(kind);
  *bytes_32 = (4 + (uint64_t)array->num_dims) * 4, *bytes_64 = *bytes_32 * 2;
  put_number(out, (uint64_t)array->num_dims, 4), put_number(out, (uint64_t)(array->flags & ~CAML_BA_MANAGED_MASK), 4);
  for (const int64_t *dim = array->dim; dim < array->dim + array->num_dims; dim++) {
    put_number(out, (uint64_t)(*dim < LONG_DIMENSION ? *dim : LONG_DIMENSION), 2);
    if (*dim >= LONG_DIMENSION) put_number(out, (uint64_t)*dim, 8);
  }
  /* Numbers as wide as a word take four bytes each if that loses nothing on any machine. */
  if (least_bits(kind)) {
    bool is_wide = false;
    for (int64_t i = 0; i < numbers && !is_wide; i++)
      is_wide = !fits_bits(((int64_t *)array->data)[i], least_bits(kind));
    put_number(out, is_wide, 1);
    size = is_wide ? 8 : 4;
  }
  if (size == 1) put_bytes(out, array->data, (size_t)numbers);
  for (int64_t i = 0; size > 1 && i < numbers && !out->has_failed; i++) {
    uint64_t number = 0;
    memcpy(&number, (const char *)array->data + i * width, (size_t)width);
    put_number(out, number, size);
  }
}

/* Unless its length is fixed, a block's two sizes come first, and are filled in afterwards. */
static void put_custom(struct writer *out, value block) {
  const struct mlc_custom_ops *ops = mlc_custom_ops(block);
  if (ops == &mlc_int32_ops || ops == &mlc_int64_ops || ops == &mlc_nativeint_ops) return put_boxed_int(out, block);
  if (ops != &mlc_bigarray_ops && !ops->serialize)
    return refuse(out, mlc_invalid_argument, "output_value: abstract value (Custom)");
  put_number(out, ops->fixed_length ? CUSTOM_FIXED : CUSTOM_SIZED, 1);
  put_bytes(out, ops->name, strlen(ops->name) + 1);
  size_t sizes = out->used;
  if (!ops->fixed_length) put_number(out, 0, 4), put_number(out, 0, 8);
  uint64_t bytes_32 = 0, bytes_64 = 0;
  serializing = out;
  (ops->serialize ? ops->serialize : serialize_bigarray)(block, &bytes_32, &bytes_64);
  if (!ops->fixed_length && !out->has_failed) set_number(set_number(out->bytes + sizes, bytes_32, 4), bytes_64, 8);
  count_words(out, 4 + bytes_32, 8 + bytes_64);
}

/* A forced lazy value is written as its result, unless that could be taken for something else. */
static value skip_forward(value v) {
  if (mlc_is_int(v) || mlc_tag(v) != MLC_TAG_FORWARD) return v;
  value result = mlc_field(v, 0);
  int tag = mlc_is_int(result) ? 0 : mlc_tag(result);
  return tag == MLC_TAG_FORWARD || tag == MLC_TAG_LAZY || tag == MLC_TAG_FORCING || tag == MLC_TAG_DOUBLE ? v : result;
}

static void put_fields(struct writer *out, struct agenda *agenda, value block) {
  struct run fields = {mlc_fields(block), mlc_words(block)};
  put_header(out, fields.left, mlc_tag(block));
  count_words(out, (uint64_t)fields.left * 4, (uint64_t)fields.left * 8);
  if (mlc_tag(block) == MLC_TAG_CLOSURE) {
    if (!(out->flags & CLOSURES)) refuse(out, mlc_invalid_argument, "output_value: functional value");
    if (out->has_failed) return;
    put(out, CODE_POINTER, (uint64_t)*fields.next++ - mlc_code_origin(), 4);
    put_bytes(out, mlc_code_digest(), DIGEST_BYTES);
    fields.left--;
  }
  if (!put_off(agenda, fields)) run_out(out);
}

static void put_part(struct writer *out, struct agenda *agenda, value v) {
  if (mlc_is_int(v)) put_int(out, mlc_to_int(v));
  else if (mlc_words(v) == 0) put_header(out, 0, mlc_tag(v) == MLC_TAG_DOUBLE_ARRAY ? 0 : mlc_tag(v));
  else if (is_new(out, v)) switch (mlc_tag(v)) {
    case MLC_TAG_STRING: put_string(out, v); break;
    case MLC_TAG_DOUBLE:
    case MLC_TAG_DOUBLE_ARRAY: put_floats(out, v); break;
    case MLC_TAG_CUSTOM: put_custom(out, v); break;
    case MLC_TAG_ABSTRACT: refuse(out, mlc_invalid_argument, "output_value: abstract value (Abstract)"); break;
    case MLC_TAG_CONTINUATION: refuse(out, mlc_invalid_argument, "output_value: continuation value"); break;
    default: put_fields(out, agenda, v);
    }
}

static inline void check_room(struct writer *out, size_t header) {
  if (out->used - MOST_HEADER + header > out->most) refuse(out, mlc_fail, "Marshal.to_buffer: buffer overflow");
}

/* Writes the header just before the data, and gives its start. */
static size_t finish(struct writer *out) {
  uint64_t length = out->used - MOST_HEADER;
  bool is_small = (length | out->words32 | out->words64) <= UINT32_MAX;
  check_32(out, is_small, "output_value: object too big to be read back on 32-bit platform");
  check_room(out, is_small ? SMALL_HEADER : BIG_HEADER);
  if (out->has_failed) return 0;
  size_t start = MOST_HEADER - (is_small ? SMALL_HEADER : BIG_HEADER);
  int size = is_small ? 4 : 8;
  char *at = set_number(out->bytes + start, is_small ? MAGIC_SMALL : (uint64_t)MAGIC_BIG << 32, size);
  at = set_number(set_number(at, length, size), out->objects, size);
  set_number(is_small ? set_number(at, out->words32, size) : at, out->words64, size);
  return start;
}

/* Seven bits to a byte, the highest first, with the top bit set on all but the last. Gives its start. */
static char *put_varying_before(char *end, uint64_t number) {
  *--end = number & 127;
  while (number >>= 7) *--end = (char)(number | 128);
  return end;
}

/* As `finish`, once it has compressed the data. */
static size_t finish_compressed(struct writer *out) {
  size_t length = out->used - MOST_HEADER, packed_length = length;
  char *packed = out->has_failed ? NULL : mlc_compress(out->bytes + MOST_HEADER, &packed_length);
  if (!packed) return run_out(out), 0;
  out->used = MOST_HEADER;
  put_bytes(out, packed, packed_length), free(packed);
  const uint64_t numbers[] = {packed_length, length, out->objects, out->words32, out->words64};
  char *at = out->bytes + MOST_HEADER;
  for (int i = 5; i-- > 0;) at = put_varying_before(at, numbers[i]);
  size_t start = (size_t)(at - out->bytes) - 5;
  set_number(set_number(out->bytes + start, MAGIC_COMPRESSED, 4), MOST_HEADER - start, 1);
  return start;
}

/* `deliver` is given the whole message, and `where`. */
static value marshal(value v, value flags, size_t most, value (*deliver)(const char *, size_t, value), value where) {
  struct writer out = {.used = MOST_HEADER, .most = most, .table_bits = FIRST_TABLE_BITS};
  out.table = out.latest = out.first_table;
  struct agenda agenda = {0};
  for (; !mlc_is_int(flags); flags = mlc_field(flags, 1)) out.flags |= 1 << mlc_int_field(flags, 0);
  if (!caml_extern_compress_output || most != SIZE_MAX) out.flags &= ~COMPRESSED;
  for (value *field = &v; field && !out.has_failed; field = next_field(&agenda)) {
    put_part(&out, &agenda, skip_forward(*field));
    check_room(&out, SMALL_HEADER);
  }
  free(agenda.runs), free_table(&out, out.table);
  size_t start = out.flags & COMPRESSED ? finish_compressed(&out) : finish(&out);
  value result = out.has_failed ? MLC_UNIT : deliver(out.bytes + start, out.used - start, where);
  free(out.bytes);
  return result;
}

static value to_string(const char *message, size_t length, value unused) {
  value text = mlc_try_alloc_string((int64_t)length);
  if (!text) return (void)unused, mlc_raise(MLC_EXCEPTION(Out_of_memory));
  memcpy(mlc_bytes(text), message, length);
  return text;
}

static value to_channel(const char *message, size_t length, value channel) {
  return mlc_output_bytes(channel, message, (int64_t)length);
}

static value to_memory(const char *message, size_t length, value address) {
  memcpy(mlc_bytes(address), message, length);
  return mlc_of_int((int64_t)length);
}

value caml_output_value(value channel, value v, value flags) {
  return marshal(v, flags, SIZE_MAX, to_channel, channel);
}
value caml_output_value_to_string(value v, value flags) { return marshal(v, flags, SIZE_MAX, to_string, MLC_UNIT); }
value caml_output_value_to_bytes(value v, value flags) { return caml_output_value_to_string(v, flags); }

value mlc_marshal_into(value v, value flags, char *bytes, size_t room) {
  return marshal(v, flags, room, to_memory, (value)(uintptr_t)bytes);
}

value caml_output_value_to_buffer(value bytes, value start, value room, value v, value flags) {
  return mlc_marshal_into(v, flags, mlc_bytes(bytes) + mlc_to_int(start), (size_t)mlc_to_int(room));
}
