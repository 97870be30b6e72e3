/* Bigarrays. One is a custom block that describes items outside the heap, so they never move. */
#ifndef CAML_BIGARRAY_H
#define CAML_BIGARRAY_H

#include "mlvalues.h"

typedef int8_t caml_ba_int8;
typedef uint8_t caml_ba_uint8;
typedef int16_t caml_ba_int16;
typedef uint16_t caml_ba_uint16;

#define CAML_BA_MAX_NUM_DIMS 16

/* The flags are one of each of these three. The first is in the order of `Bigarray.kind`. */
enum caml_ba_kind {
  CAML_BA_FLOAT32, CAML_BA_FLOAT64, CAML_BA_SINT8, CAML_BA_UINT8, CAML_BA_SINT16, CAML_BA_UINT16, CAML_BA_INT32,
  CAML_BA_INT64, CAML_BA_CAML_INT, CAML_BA_NATIVE_INT, CAML_BA_COMPLEX32, CAML_BA_COMPLEX64, CAML_BA_CHAR,
  CAML_BA_FLOAT16, CAML_BA_FIRST_UNIMPLEMENTED_KIND, CAML_BA_KIND_MASK = 255
};
enum caml_ba_layout {
  CAML_BA_LAYOUT_SHIFT = 8,
  CAML_BA_C_LAYOUT = 0,
  CAML_BA_FORTRAN_LAYOUT = 256,
  CAML_BA_LAYOUT_MASK = 256
};
enum caml_ba_managed {
  CAML_BA_EXTERNAL = 0,
  CAML_BA_MANAGED = 512,
  CAML_BA_MAPPED_FILE = 1024,
  CAML_BA_MANAGED_MASK = 1536
};

#define Caml_ba_kind_val(v) Int_val(v)
#define Val_caml_ba_kind(kind) Val_int(kind)
#define Caml_ba_layout_val(v) (Int_val(v) << CAML_BA_LAYOUT_SHIFT)
#define Val_caml_ba_layout(layout) Val_int((layout) >> CAML_BA_LAYOUT_SHIFT)

/* Items that several arrays share, or that are a mapped file of `size` bytes. */
struct caml_ba_proxy {
  uintnat refcount;
  void *data;
  uintnat size;
};

/* Each member starts a word, also where a pointer is narrower. */
struct caml_ba_array {
  void *data;
  intnat num_dims, flags;
  struct caml_ba_proxy *proxy;
  intnat dim[];
};

#define SIZEOF_BA_ARRAY sizeof(struct caml_ba_array)
#define Caml_ba_array_val(v) ((struct caml_ba_array *)Data_custom_val(v))
#define Caml_ba_data_val(v) (Caml_ba_array_val(v)->data)

/* With NULL for `data`, the items are allocated, and freed with the array. */
CAMLextern value caml_ba_alloc(int flags, int rank, void *data, intnat *dims);
CAMLextern value caml_ba_alloc_dims(int flags, int rank, void *data, ...);
CAMLextern uintnat caml_ba_num_elts(struct caml_ba_array *array);
CAMLextern uintnat caml_ba_byte_size(struct caml_ba_array *array);
CAMLextern const int caml_ba_element_size[];

#endif
