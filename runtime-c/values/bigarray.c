/* Making, comparing and hashing bigarrays, and the floats narrower than a double that they hold. */
#include "bigarray.h"

#include "../include/caml/hash.h"

#include <math.h>
#ifndef __wasi__
#include <sys/mman.h>
#endif

const int caml_ba_element_size[] = {4, 8, 1, 1, 2, 2, 4, 8, 8, 8, 8, 16, 1, 2};

double mlc_float_of_half(int64_t bits) {
  int exponent = bits >> 10 & 31, fraction = bits & 1023;
  double size = exponent == 31 ? (fraction ? NAN : INFINITY)
                : exponent     ? ldexp(1024 + fraction, exponent - 25)
                               : ldexp(fraction, -24);
  return bits & 0x8000 ? -size : size;
}

/* Through a single, as OCaml rounds. */
int64_t mlc_half_of_float(double number) {
  int sign = signbit(number) ? 0x8000 : 0, exponent;
  double size = fabs((double)(float)number);
  if (!(size < 65520)) return sign | (isnan(size) ? 0x7E00 : 0x7C00);
  frexp(size, &exponent);
  if (size < 0x1p-14) exponent = -13;
  return sign | (((exponent + 13) << 10) + (int)nearbyint(ldexp(size, 11 - exponent)));
}

uintnat caml_ba_num_elts(struct caml_ba_array *array) {
  uint64_t count = 1;
  for (int64_t i = 0; i < array->num_dims; i++) count *= (uint64_t)array->dim[i];
  return count;
}

uintnat caml_ba_byte_size(struct caml_ba_array *array) {
  return caml_ba_num_elts(array) * (uint64_t)caml_ba_element_size[mlc_bigarray_kind(array)];
}

static int64_t count_numbers(struct caml_ba_array *array) {
  return (int64_t)caml_ba_num_elts(array) * mlc_numbers_in(mlc_bigarray_kind(array));
}

static bool holds_floats(const struct caml_ba_array *array) {
  int kind = mlc_bigarray_kind(array);
  return kind <= CAML_BA_FLOAT64 || kind == CAML_BA_FLOAT16 || mlc_numbers_in(kind) == 2;
}

static double float_at(const struct caml_ba_array *array, int64_t i) {
  switch (mlc_bigarray_kind(array)) {
  case CAML_BA_FLOAT16: return mlc_float_of_half(((const uint16_t *)array->data)[i]);
  case CAML_BA_FLOAT32:
  case CAML_BA_COMPLEX32: return ((const float *)array->data)[i];
  default: return ((const double *)array->data)[i];
  }
}

static int64_t int_at(const struct caml_ba_array *array, int64_t i) {
  switch (mlc_bigarray_kind(array)) {
  case CAML_BA_SINT8: return ((const int8_t *)array->data)[i];
  case CAML_BA_UINT8:
  case CAML_BA_CHAR: return ((const uint8_t *)array->data)[i];
  case CAML_BA_SINT16: return ((const int16_t *)array->data)[i];
  case CAML_BA_UINT16: return ((const uint16_t *)array->data)[i];
  case CAML_BA_INT32: return ((const int32_t *)array->data)[i];
  default: return ((const int64_t *)array->data)[i];
  }
}

static int compare(value first, value second) {
  struct caml_ba_array *a = Caml_ba_array_val(first), *b = Caml_ba_array_val(second);
  int order = mlc_sign(b->flags & ~CAML_BA_MANAGED_MASK, a->flags & ~CAML_BA_MANAGED_MASK);
  if (order == 0) order = mlc_sign(b->num_dims, a->num_dims);
  for (int64_t i = 0; order == 0 && i < a->num_dims; i++) order = mlc_sign(a->dim[i], b->dim[i]);
  for (int64_t i = 0, count = count_numbers(a); order == 0 && i < count; i++) {
    if (!holds_floats(a)) {
      order = mlc_sign(int_at(a, i), int_at(b, i));
      continue;
    }
    mlc_met_nan |= isunordered(float_at(a, i), float_at(b, i));
    order = mlc_order_doubles(float_at(a, i), float_at(b, i), true);
  }
  return order;
}

static uint32_t mix_half(uint32_t mixed, uint16_t bits) {
  double number = mlc_float_of_half(bits);
  return caml_hash_mix_uint32(mixed, isnan(number) ? 0x7C01 : number == 0 ? 0 : bits);
}

/* OCaml's numbers: of the first 256 bytes, with narrow integers taken four bytes at a time. */
static int64_t hash(value v) {
  struct caml_ba_array *array = Caml_ba_array_val(v);
  int kind = mlc_bigarray_kind(array);
  size_t size = caml_ba_byte_size(array), width = (size_t)mlc_number_width(kind);
  size_t limit = kind == CAML_BA_CAML_INT || kind == CAML_BA_NATIVE_INT ? 512 : 256;
  if (size > limit) size = limit;
  if (width < 4 && !holds_floats(array)) width = 4;
  uint32_t mixed = 0;
  for (size_t at = 0; at < size; at += width) {
    int64_t bits = 0, i = (int64_t)(at / width);
    memcpy(&bits, (const char *)array->data + at, size - at < width ? size - at : width);
    if (kind == CAML_BA_FLOAT16) mixed = mix_half(mixed, (uint16_t)bits);
    else if (holds_floats(array) && width == 4) mixed = caml_hash_mix_float(mixed, (float)float_at(array, i));
    else if (holds_floats(array)) mixed = caml_hash_mix_double(mixed, float_at(array, i));
    else if (kind == CAML_BA_INT64) mixed = caml_hash_mix_int64(mixed, bits);
    else if (width == 8) mixed = caml_hash_mix_intnat(mixed, bits);
    else mixed = caml_hash_mix_uint32(mixed, (uint32_t)bits);
  }
  return mixed;
}

static void finalize(value v) {
  struct caml_ba_array *array = Caml_ba_array_val(v);
  struct caml_ba_proxy *proxy = array->proxy;
  int64_t owner = array->flags & CAML_BA_MANAGED_MASK;
  if (owner == CAML_BA_EXTERNAL || (proxy && --proxy->refcount > 0)) return;
  if (owner == CAML_BA_MANAGED) free(proxy ? proxy->data : array->data);
#ifndef __wasi__
  else if (proxy) munmap(proxy->data, proxy->size);
#endif
  free(proxy);
}

const struct mlc_custom_ops mlc_bigarray_ops = {
    .name = "_bigarr02", .finalize = finalize, .compare = compare, .hash = hash};

value mlc_new_bigarray(int flags, int rank, void *data, const int64_t *dims) {
  size_t bytes = data ? 0 : (size_t)caml_ba_element_size[flags & CAML_BA_KIND_MASK];
  if (!data) {
    bool is_too_large = false;
    for (int i = 0; i < rank; i++) is_too_large |= __builtin_mul_overflow(bytes, dims[i], &bytes);
    if (is_too_large || bytes > PTRDIFF_MAX || !(data = mlc_reallocate(NULL, bytes ? bytes : 1)))
      return mlc_raise(MLC_EXCEPTION(Out_of_memory));
    flags |= CAML_BA_MANAGED;
  }
  value v = mlc_alloc_custom(&mlc_bigarray_ops, SIZEOF_BA_ARRAY + (size_t)rank * sizeof *dims, bytes);
  struct caml_ba_array *array = Caml_ba_array_val(v);
  array->data = data, array->num_dims = rank, array->flags = flags, array->proxy = NULL;
  for (int i = 0; i < rank; i++) array->dim[i] = dims[i];
  return v;
}

value mlc_bigarray_over(void *data, int owner, value kind, value layout, value dims) {
  int64_t sizes[CAML_BA_MAX_NUM_DIMS];
  for (int64_t i = 0; i < mlc_words(dims); i++) sizes[i] = mlc_int_field(dims, i);
  return mlc_new_bigarray(Caml_ba_kind_val(kind) | Caml_ba_layout_val(layout) | owner, (int)mlc_words(dims), data,
                          sizes);
}

value mlc_bigarray_create(value kind, value layout, value dims) {
  return mlc_bigarray_over(NULL, 0, kind, layout, dims);
}

static char *byte_at(value array, value offset) { return (char *)Caml_ba_data_val(array) + mlc_to_int(offset); }

/* Another array over the same items, from this byte on. */
value mlc_bigarray_share(value v, value offset, value layout, value dims) {
  struct caml_ba_array *array = Caml_ba_array_val(v);
  int owner = (int)array->flags & CAML_BA_MANAGED_MASK;
  if (owner != CAML_BA_EXTERNAL && !MLC_LOAD(array->proxy)) {
    struct caml_ba_proxy *proxy = mlc_reallocate(NULL, sizeof *proxy);
    if (!proxy) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
    *proxy = (struct caml_ba_proxy){1, array->data, 0};
    if (!MLC_SWAP(array->proxy, NULL, proxy)) free(proxy);
  }
  value part = mlc_bigarray_over(byte_at(v, offset), owner, mlc_of_int(mlc_bigarray_kind(array)), layout, dims);
  if ((Caml_ba_array_val(part)->proxy = array->proxy)) MLC_ADD(array->proxy->refcount, 1);
  return part;
}

static value move(void *to, const void *from, value count) {
  return memmove(to, from, (size_t)mlc_to_int(count)), MLC_UNIT;
}

/* These three count in bytes. */
value mlc_bigarray_blit(value source, value from, value target, value to, value count) {
  return move(byte_at(target, to), byte_at(source, from), count);
}

value mlc_bigarray_read(value source, value from, value bytes, value count) {
  return move(mlc_bytes(bytes), byte_at(source, from), count);
}

value mlc_bigarray_write(value bytes, value target, value to, value count) {
  return move(byte_at(target, to), mlc_bytes(bytes), count);
}
