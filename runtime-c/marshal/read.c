/* Unmarshalling. No data can make it read or write out of bounds, and every block is whole when it stops. */
#include "../system/system.h"
#include "marshal.h"

#include <stdio.h>
#include <stdlib.h>

value caml_fresh_oo_id(value unit);

/* What a message of this many bytes holds would overflow the nursery. */
enum { LARGE_MESSAGE = 64 << 10 };

/* After a failure an exception is recorded, nothing is left to read, and each part is (). */
struct reader {
  const char *caller; /* its name, for messages */
  const unsigned char *next, *end;
  bool has_failed, is_compressed;
  value *objects; /* NULL if the message has no sharing */
  uint64_t count, capacity;
  uint64_t unfilled; /* fields that await their part, each of which takes a byte at least */
};

static value stop(struct reader *in) {
  in->has_failed = true, in->next = in->end;
  return MLC_UNIT;
}

static value refuse(struct reader *in, const char *reason) {
  char message[128];
  snprintf(message, sizeof message, "%s: %s", in->caller, reason);
  if (!in->has_failed) mlc_fail(message);
  return stop(in);
}

static value damaged(struct reader *in) { return refuse(in, "ill-formed message"); }

static value run_out(struct reader *in) {
  if (!in->has_failed) mlc_raise(MLC_EXCEPTION(Out_of_memory));
  return stop(in);
}

static inline uint64_t bytes_left(const struct reader *in) { return (uint64_t)(in->end - in->next); }

/* Passes `count` items, and gives their start, or NULL. */
static inline const unsigned char *take(struct reader *in, uint64_t count, uint64_t size) {
  if (in->has_failed || count > bytes_left(in) / size) return damaged(in), NULL;
  in->next += count * size;
  return in->next - count * size;
}

static inline uint64_t get(struct reader *in, int size) {
  const unsigned char *bytes = take(in, (uint64_t)size, 1);
  uint64_t number = 0;
  for (int i = 0; bytes && i < size; i++) number = number << 8 | bytes[i];
  return number;
}

static inline int64_t get_signed(struct reader *in, int size) {
  return (int64_t)(get(in, size) << (64 - 8 * size)) >> (64 - 8 * size);
}

/* `object` is 0 if memory was refused. */
static inline value enrol(struct reader *in, value object) {
  if (!object) return run_out(in);
  if (!in->objects) return object;
  return in->count < in->capacity ? in->objects[in->count++] = object : damaged(in);
}

static value get_shared(struct reader *in, uint64_t distance) {
  if (in->is_compressed) distance = in->count - distance;
  return distance - 1 < in->count ? in->objects[in->count - distance] : damaged(in);
}

static value get_string(struct reader *in, uint64_t length) {
  const unsigned char *bytes = take(in, length, 1);
  if (!bytes) return MLC_UNIT;
  value text = mlc_try_alloc_string((int64_t)length);
  if (text) memcpy(mlc_bytes(text), bytes, (size_t)length);
  return enrol(in, text);
}

static value get_floats(struct reader *in, uint64_t count, int tag, bool is_big_endian) {
  const unsigned char *bytes = take(in, count, 8);
  if (!bytes) return MLC_UNIT;
  value block = mlc_try_alloc((int64_t)count, tag);
  if (block) memcpy(mlc_bytes(block), bytes, (size_t)count * 8);
  for (uint64_t i = 0; block && is_big_endian && i < count; i++)
    mlc_fields(block)[i] = (value)__builtin_bswap64((uint64_t)mlc_fields(block)[i]);
  return enrol(in, block);
}

static value get_code(struct reader *in) {
  if (get(in, 1) != CODE_POINTER) return damaged(in);
  int64_t distance = get_signed(in, 4);
  const unsigned char *digest = take(in, DIGEST_BYTES, 1);
  if (!digest || memcmp(digest, mlc_code_digest(), DIGEST_BYTES) == 0) return (value)mlc_code_origin() + distance;
  char reason[64] = "unknown code module ";
  for (int i = 0; i < DIGEST_BYTES; i++) snprintf(reason + strlen(reason), 3, "%02X", digest[i]);
  in->caller = "input_value";
  return refuse(in, reason);
}

static value empty_block(int tag) {
  static value headers[MLC_TAG_ABSTRACT + 1];
  if (!MLC_LOAD(headers[tag])) MLC_STORE(headers[tag], MLC_STATIC_HEADER(0, tag));
  return mlc_of_fields(headers + tag + 1);
}

static value get_block(struct reader *in, struct agenda *agenda, uint64_t words, int tag) {
  bool has_fields = tag < MLC_TAG_ABSTRACT && tag != MLC_TAG_CONTINUATION && tag != MLC_TAG_INFIX;
  if (in->has_failed || !has_fields || words + in->unfilled > bytes_left(in)) return damaged(in);
  if (words == 0) return tag == 0 ? mlc_alloc(0, 0) : tag < MLC_TAG_FORCING ? empty_block(tag) : damaged(in);
  value block = mlc_try_alloc((int64_t)words, tag);
  if (!block) return run_out(in);
  struct run fields = {mlc_fields(block), (int64_t)words};
  for (uint64_t i = 0; i < words; i++) fields.next[i] = MLC_UNIT;
  if (tag == MLC_TAG_CLOSURE) *fields.next++ = get_code(in), fields.left--;
  in->unfilled += (uint64_t)fields.left;
  return put_off(agenda, fields) ? enrol(in, block) : run_out(in);
}

static value get_bigarray(struct reader *in) {
  uint64_t rank = get(in, 4), flags = get(in, 4), numbers = 1;
  if (rank > 16) return refuse(in, "wrong number of bigarray dimensions");
  int kind = flags & CAML_BA_KIND_MASK;
  if (kind >= CAML_BA_FIRST_UNIMPLEMENTED_KIND) return refuse(in, "bad bigarray kind");
  int64_t dims[CAML_BA_MAX_NUM_DIMS];
  bool is_too_large = false;
  for (uint64_t i = 0; i < rank; i++) {
    uint64_t dim = get(in, 2);
    if (dim == LONG_DIMENSION) dim = get(in, 8);
    dims[i] = (int64_t)dim;
    is_too_large |= dim >> 60 || __builtin_mul_overflow(numbers, dim, &numbers);
  }
  if (is_too_large || numbers >> 56) return refuse(in, "size overflow for bigarray");
  numbers *= (uint64_t)mlc_numbers_in(kind);
  int width = mlc_number_width(kind), size = !least_bits(kind) ? width : get(in, 1) ? 8 : 4;
  if (in->has_failed || numbers > bytes_left(in) / (uint64_t)size) return damaged(in);
  value array = mlc_new_bigarray(kind | (flags & CAML_BA_LAYOUT_MASK), (int)rank, NULL, dims);
  if (mlc_is_int(array)) return stop(in);
  char *data = Caml_ba_data_val(array);
  if (size == 1) memcpy(data, take(in, numbers, 1), (size_t)numbers);
  for (uint64_t i = 0; size > 1 && i < numbers; i++)
    memcpy(data + i * (uint64_t)width, &(int64_t){get_signed(in, size)}, (size_t)width);
  return enrol(in, array);
}

const struct mlc_custom_readers *mlc_custom_readers;
static MLC_PER_THREAD struct reader *deserializing;

uint64_t mlc_deserialize(int size) { return get(deserializing, size); }

/* It is filled outside the heap, so that no finaliser sees one that is half made. */
static value get_stubs_block(struct reader *in, const struct mlc_custom_ops *ops, uint64_t bytes) {
  void *data = bytes == (size_t)bytes && bytes < (uint64_t)MLC_MAX_WORDS ? calloc(1, (size_t)bytes + 8) : NULL;
  if (!data) return run_out(in);
  deserializing = in;
  uint64_t filled = mlc_custom_readers->fill(ops, data);
  value block = mlc_state.exception ? stop(in)
                : filled != bytes   ? refuse(in, "incorrect length of serialized custom block")
                                    : enrol(in, mlc_alloc_custom(ops, (size_t)bytes, 0));
  if (!mlc_is_int(block)) memcpy(mlc_custom_data(block), data, (size_t)bytes);
  return free(data), block;
}

static value get_custom(struct reader *in, bool is_sized) {
  const char *name = (const char *)in->next;
  if (!take(in, strnlen(name, (size_t)bytes_left(in)) + 1, 1) || (is_sized && !take(in, 4, 1))) return MLC_UNIT;
  uint64_t bytes = is_sized ? get(in, 8) : 0;
  const struct mlc_custom_ops *ops = mlc_custom_readers ? mlc_custom_readers->find(name) : NULL;
  if (ops && ops->deserialize && (is_sized || ops->fixed_length) && !in->has_failed)
    return get_stubs_block(in, ops, is_sized ? bytes : (uint64_t)ops->fixed_length->bytes_64);
  if (strcmp(name, mlc_int32_ops.name) == 0) return enrol(in, mlc_box_int(&mlc_int32_ops, get_signed(in, 4)));
  if (strcmp(name, mlc_int64_ops.name) == 0) return enrol(in, mlc_box_int(&mlc_int64_ops, get_signed(in, 8)));
  if (strcmp(name, mlc_bigarray_ops.name) == 0) return get_bigarray(in);
  if (strcmp(name, mlc_nativeint_ops.name) != 0) {
    char reason[96];
    snprintf(reason, sizeof reason, "unknown custom block identifier %s", name);
    return refuse(in, reason);
  }
  uint64_t width = get(in, 1);
  if (width != 1 && width != 2) return refuse(in, "ill-formed native integer");
  return enrol(in, mlc_box_int(&mlc_nativeint_ops, get_signed(in, 4 * (int)width)));
}

static value get_part(struct reader *in, struct agenda *agenda) {
  int code = (int)get(in, 1);
  if (code >= SMALL_BLOCK) return get_block(in, agenda, code >> 4 & 7, code & 15);
  if (code >= SMALL_INT) return mlc_of_int(code - SMALL_INT);
  if (code >= SMALL_STRING) return get_string(in, (uint64_t)(code - SMALL_STRING));
  switch (code) {
  case INT8:
  case INT16:
  case INT32:
  case INT64: return mlc_of_int(get_signed(in, 1 << (code - INT8)));
  case SHARED8:
  case SHARED16:
  case SHARED32: return get_shared(in, get(in, 1 << (code - SHARED8)));
  case SHARED64: return get_shared(in, get(in, 8));
  case BLOCK32:
  case BLOCK64: {
    uint64_t header = get(in, code == BLOCK32 ? 4 : 8);
    return get_block(in, agenda, header >> MLC_SIZE_SHIFT, header & 255);
  }
  case STRING8: return get_string(in, get(in, 1));
  case STRING32: return get_string(in, get(in, 4));
  case STRING64: return get_string(in, get(in, 8));
  case FLOAT_BIG:
  case FLOAT_LITTLE: return get_floats(in, 1, MLC_TAG_DOUBLE, code == FLOAT_BIG);
  case FLOATS8_BIG:
  case FLOATS8_LITTLE: return get_floats(in, get(in, 1), MLC_TAG_DOUBLE_ARRAY, code == FLOATS8_BIG);
  case FLOATS32_BIG:
  case FLOATS32_LITTLE: return get_floats(in, get(in, 4), MLC_TAG_DOUBLE_ARRAY, code == FLOATS32_BIG);
  case FLOATS64_BIG:
  case FLOATS64_LITTLE: return get_floats(in, get(in, 8), MLC_TAG_DOUBLE_ARRAY, code == FLOATS64_BIG);
  case CUSTOM_SIZED:
  case CUSTOM_FIXED: return get_custom(in, code == CUSTOM_SIZED);
  /* OCaml's closures may hold code in any field, and it is never this program's. */
  case CODE_POINTER: return in->next--, get_code(in), damaged(in);
  default: return damaged(in);
  }
}

static value get_value(void *reader) {
  struct reader *in = reader;
  struct agenda agenda = {0};
  value result = MLC_UNIT;
  for (value *field = &result; field && !in->has_failed; field = next_field(&agenda)) {
    in->unfilled--;
    *field = get_part(in, &agenda);
  }
  free(agenda.runs);
  return result;
}

struct header {
  uint64_t bytes, data_bytes, objects;
  bool is_compressed;
};

/* Seven bits to a byte, the highest first, with the top bit set on all but the last. */
static uint64_t get_varying(struct reader *in) {
  uint64_t number = 0, byte;
  do byte = get(in, 1), number = number << 7 | (byte & 127);
  while (byte & 128);
  return number;
}

/* Needs LEAST_HEADER bytes, and so leaves out the number of objects. */
static struct header get_sizes(struct reader *in) {
  switch (get(in, 4)) {
  case MAGIC_SMALL: return (struct header){.bytes = SMALL_HEADER, .data_bytes = get(in, 4)};
  case MAGIC_BIG: return get(in, 4), (struct header){.bytes = BIG_HEADER, .data_bytes = get(in, 8)};
  case MAGIC_COMPRESSED: {
    uint64_t bytes = get(in, 1) & 63;
    return (struct header){.bytes = bytes, .data_bytes = get_varying(in), .is_compressed = true};
  }
  default: return refuse(in, "bad object"), (struct header){0};
  }
}

static struct reader reader_of(const char *caller, const void *bytes, uint64_t length) {
  return (struct reader){.caller = caller, .next = bytes, .end = (const unsigned char *)bytes + length};
}

static value get_message(struct reader in, uint64_t objects) {
  uint64_t length = bytes_left(&in);
  if (objects > length) return damaged(&in);
  in.capacity = objects, in.unfilled = 1;
  if (objects && (objects > SIZE_MAX / 8 || !(in.objects = mlc_reallocate(NULL, (size_t)objects * 8))))
    return run_out(&in);
  value result = length < LARGE_MESSAGE ? get_value(&in) : mlc_build_old(get_value, &in);
  /* The copy of an object or of a declared constructor is a new one. */
  for (uint64_t i = 0; i < in.count; i++) {
    value object = in.objects[i];
    if (mlc_tag(object) == MLC_TAG_OBJECT && mlc_words(object) >= 2 && mlc_int_field(object, 1) >= 0)
      mlc_fields(object)[1] = caml_fresh_oo_id(MLC_UNIT);
  }
  free(in.objects);
  return in.has_failed ? MLC_UNIT : result;
}

/* `in` has the rest of the header. */
static value get_compressed(struct reader *in, const char *data, uint64_t packed_length) {
  uint64_t length = get_varying(in), objects = get_varying(in);
  if (in->has_failed) return MLC_UNIT;
  if (!caml_intern_decompress_input) return refuse(in, "compressed object, cannot decompress");
  unsigned char *bytes = length <= SIZE_MAX / 2 ? mlc_reallocate(NULL, (size_t)length + 1) : NULL;
  if (!bytes) return run_out(in);
  struct reader inner = reader_of(in->caller, bytes, length);
  inner.is_compressed = true;
  bool is_whole = caml_intern_decompress_input(bytes, length, (const unsigned char *)data, packed_length) == length;
  value result = is_whole ? get_message(inner, objects) : refuse(in, "decompression error");
  return free(bytes), result;
}

value mlc_unmarshal(const char *caller, const char *message, uint64_t length) {
  struct reader in = reader_of(caller, message, length);
  struct header header = get_sizes(&in);
  if (header.bytes > length || header.data_bytes > length - header.bytes) return refuse(&in, "bad length");
  if (header.is_compressed) return get_compressed(&in, message + header.bytes, header.data_bytes);
  uint64_t objects = get(&in, header.bytes == BIG_HEADER ? 8 : 4);
  return in.has_failed ? MLC_UNIT : get_message(reader_of(caller, message + header.bytes, header.data_bytes), objects);
}

value caml_input_value_from_bytes(value bytes, value start) {
  return mlc_unmarshal("input_val_from_string", mlc_bytes(bytes) + mlc_to_int(start),
                       (uint64_t)(mlc_string_length(bytes) - mlc_to_int(start)));
}

value caml_marshal_data_size(value bytes, value start) {
  struct reader in = reader_of("Marshal.data_size", mlc_bytes(bytes) + mlc_to_int(start), LEAST_HEADER);
  struct header header = get_sizes(&in);
  return mlc_of_int((int64_t)(header.bytes + header.data_bytes - LEAST_HEADER));
}

/* Reads until the range is full, the channel ends, or an exception is recorded. Gives the count. */
static uint64_t fill(struct mlc_channel_use *channel, char *bytes, uint64_t count) {
  uint64_t got = 0;
  for (int64_t more = 1; got < count && more > 0; got += (uint64_t)more)
    more = mlc_input_bytes(channel, bytes + got, (int64_t)(count - got));
  return got;
}

static value truncated(void) { return mlc_state.exception ? MLC_UNIT : mlc_fail("input_value: truncated object"); }

static value input_value(struct mlc_channel_use *channel) {
  char start[SMALL_HEADER];
  uint64_t got = fill(channel, start, sizeof start);
  if (got == 0 && !mlc_state.exception) return mlc_raise(MLC_EXCEPTION(End_of_file));
  if (got < sizeof start) return truncated();
  struct reader in = reader_of("input_value", start, sizeof start);
  struct header header = get_sizes(&in);
  uint64_t length = header.bytes + header.data_bytes;
  if (in.has_failed || length < sizeof start) return damaged(&in);
  char *message = length <= SIZE_MAX / 2 ? mlc_reallocate(NULL, (size_t)length) : NULL;
  if (!message) return run_out(&in);
  memcpy(message, start, sizeof start);
  bool is_whole = fill(channel, message + sizeof start, length - sizeof start) == length - sizeof start;
  value result = is_whole ? mlc_unmarshal("input_value", message, length) : truncated();
  free(message);
  return result;
}

value caml_input_value(value channel) {
  struct mlc_channel_use use;
  mlc_take_channel(&use, channel, MLC_UNIT);
  return mlc_leave_channel(&use, input_value(&use));
}
