/* Blocks of C's data, with operations of their own. */
#ifndef CAML_CUSTOM_H
#define CAML_CUSTOM_H

#include "mlvalues.h"

struct custom_fixed_length {
  intnat bsize_32, bsize_64;
};

struct custom_operations {
  const char *identifier;
  void (*finalize)(value v);
  int (*compare)(value a, value b);
  intnat (*hash)(value v);
  void (*serialize)(value v, uintnat *bytes_32, uintnat *bytes_64);
  uintnat (*deserialize)(void *data);
  int (*compare_ext)(value a, value b);
  const struct custom_fixed_length *fixed_length;
};

#define custom_finalize_default NULL
#define custom_compare_default NULL
#define custom_hash_default NULL
#define custom_serialize_default NULL
#define custom_deserialize_default NULL
#define custom_compare_ext_default NULL
#define custom_fixed_length_default NULL

#define Custom_ops_val(v) (*(const struct custom_operations **)Op_val(v))
#define caml_compare_unordered Caml_state_field(compare_unordered)

CAMLextern value caml_alloc_custom(const struct custom_operations *operations, uintnat bytes, mlsize_t used,
                                   mlsize_t most);
CAMLextern value caml_alloc_custom_mem(const struct custom_operations *operations, uintnat bytes, mlsize_t outside);
CAMLextern void caml_register_custom_operations(const struct custom_operations *operations);

#endif
