/* Marshalling a stub's custom blocks. */
#include "stubs.h"

#include "../include/caml/custom.h"
#include "../include/caml/intext.h"
#include "../marshal/marshal.h"

static struct known {
  const struct mlc_custom_ops *ops;
  struct known *next;
} *all;

static MLC_PER_THREAD void *data;
static MLC_PER_THREAD const struct mlc_custom_ops *reading;
static MLC_PER_THREAD uint64_t bytes_read;

static void deserialize(void) { bytes_read = reading->deserialize(data); }

/* It is run as a stub, since it may leave by `caml_deserialize_error`. */
static uint64_t fill(const struct mlc_custom_ops *ops, void *block_data) {
  reading = ops, data = block_data;
  mlc_run_stub(deserialize);
  return bytes_read;
}

static const struct mlc_custom_ops *find(const char *name) {
  const struct known *entry = all;
  while (entry && strcmp(entry->ops->name, name) != 0) entry = entry->next;
  return entry ? entry->ops : NULL;
}

void caml_register_custom_operations(const struct custom_operations *operations) {
  static const struct mlc_custom_readers readers = {find, fill};
  struct known *entry = caml_stat_alloc(sizeof *entry);
  *entry = (struct known){(const struct mlc_custom_ops *)operations, all};
  all = entry, mlc_custom_readers = &readers;
}

void caml_deserialize_error(char *message) { caml_failwith(message); }

static void put_items(const void *items, intnat count, int size) {
  for (intnat i = 0; i < count; i++) {
    uint64_t number = 0;
    memcpy(&number, (const char *)items + i * size, (size_t)size);
    mlc_serialize(number, size);
  }
}

static uint64_t get(int size) {
  uint64_t number = mlc_deserialize(size);
  return mlc_checked(MLC_UNIT), number;
}

static void get_items(void *items, intnat count, int size) {
  for (intnat i = 0; i < count; i++) memcpy((char *)items + i * size, &(uint64_t){get(size)}, (size_t)size);
}

void caml_serialize_int_1(int number) { mlc_serialize((uint64_t)number, 1); }
void caml_serialize_int_2(int number) { mlc_serialize((uint64_t)number, 2); }
void caml_serialize_int_4(int32_t number) { mlc_serialize((uint64_t)number, 4); }
void caml_serialize_int_8(int64_t number) { mlc_serialize((uint64_t)number, 8); }
void caml_serialize_float_4(float number) { put_items(&number, 1, 4); }
void caml_serialize_float_8(double number) { put_items(&number, 1, 8); }
void caml_serialize_block_1(void *items, intnat count) { put_items(items, count, 1); }
void caml_serialize_block_2(void *items, intnat count) { put_items(items, count, 2); }
void caml_serialize_block_4(void *items, intnat count) { put_items(items, count, 4); }
void caml_serialize_block_8(void *items, intnat count) { put_items(items, count, 8); }
void caml_serialize_block_float_8(void *items, intnat count) { put_items(items, count, 8); }

int caml_deserialize_uint_1(void) { return (uint8_t)get(1); }
int caml_deserialize_sint_1(void) { return (int8_t)get(1); }
int caml_deserialize_uint_2(void) { return (uint16_t)get(2); }
int caml_deserialize_sint_2(void) { return (int16_t)get(2); }
uint32_t caml_deserialize_uint_4(void) { return (uint32_t)get(4); }
int32_t caml_deserialize_sint_4(void) { return (int32_t)get(4); }
uint64_t caml_deserialize_uint_8(void) { return get(8); }
int64_t caml_deserialize_sint_8(void) { return (int64_t)get(8); }
void caml_deserialize_block_1(void *items, intnat count) { get_items(items, count, 1); }
void caml_deserialize_block_2(void *items, intnat count) { get_items(items, count, 2); }
void caml_deserialize_block_4(void *items, intnat count) { get_items(items, count, 4); }
void caml_deserialize_block_8(void *items, intnat count) { get_items(items, count, 8); }
void caml_deserialize_block_float_8(void *items, intnat count) { get_items(items, count, 8); }

float caml_deserialize_float_4(void) {
  float number;
  return get_items(&number, 1, 4), number;
}

double caml_deserialize_float_8(void) {
  double number;
  return get_items(&number, 1, 8), number;
}
