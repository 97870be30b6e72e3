/* Bigarrays, in the layout of include/caml/bigarray.h. */
#ifndef MLC_BIGARRAY_H
#define MLC_BIGARRAY_H

#include "../include/caml/bigarray.h"
#include "values.h"

_Static_assert(offsetof(struct caml_ba_array, data) == 8 * (MLC_BIGARRAY_DATA - 1), "see layout.h");
_Static_assert(offsetof(struct caml_ba_array, dim) == 8 * (MLC_BIGARRAY_DIMS - 1), "see layout.h");

extern const struct mlc_custom_ops mlc_bigarray_ops;

/* As `caml_ba_alloc`, but it only records Out_of_memory. */
value mlc_new_bigarray(int flags, int rank, void *data, const int64_t *dims);

/* The same, with `dims` as an array of OCaml's, and the kind and the layout as its constructors. */
value mlc_bigarray_over(void *data, int owner, value kind, value layout, value dims);

static inline int mlc_bigarray_kind(const struct caml_ba_array *array) { return (int)array->flags & CAML_BA_KIND_MASK; }

/* How many numbers an item is: a complex one is two. */
static inline int mlc_numbers_in(int kind) { return kind == CAML_BA_COMPLEX32 || kind == CAML_BA_COMPLEX64 ? 2 : 1; }
static inline int mlc_number_width(int kind) { return caml_ba_element_size[kind] / mlc_numbers_in(kind); }

#endif
