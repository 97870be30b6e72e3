/* Making bigarrays from a stub. */
#include "stubs.h"

#include "../values/bigarray.h"

value caml_ba_alloc(int flags, int rank, void *data, intnat *dims) {
  return mlc_checked(mlc_new_bigarray(flags, rank, data, dims));
}

value caml_ba_alloc_dims(int flags, int rank, void *data, ...) {
  intnat dims[CAML_BA_MAX_NUM_DIMS];
  va_list given;
  va_start(given, data);
  for (int i = 0; i < rank; i++) dims[i] = va_arg(given, intnat);
  va_end(given);
  return caml_ba_alloc(flags, rank, data, dims);
}
