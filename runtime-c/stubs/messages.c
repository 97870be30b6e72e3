/* Marshalling to and from a stub's own memory. */
#include "stubs.h"

#include "../include/caml/intext.h"
#include "../marshal/marshal.h"

intnat caml_output_value_to_block(value v, value flags, char *bytes, intnat room) {
  return mlc_to_int(mlc_checked(mlc_marshal_into(v, flags, bytes, (size_t)room)));
}

void caml_output_value_to_malloc(value v, value flags, char **bytes, intnat *length) {
  value text = mlc_checked(caml_output_value_to_string(v, flags));
  *length = mlc_string_length(text);
  *bytes = memcpy(caml_stat_alloc((size_t)*length), mlc_bytes(text), (size_t)*length);
}

value caml_input_value_from_block(const char *bytes, intnat length) {
  return mlc_checked(mlc_unmarshal("input_value_from_block", bytes, (uint64_t)length));
}

/* Only the message's own header says where it ends. */
value caml_input_value_from_malloc(char *bytes, intnat start) {
  value read = mlc_unmarshal("input_value_from_malloc", bytes + start, (UINTPTR_MAX - (uintptr_t)bytes) / 2);
  return free(bytes), mlc_checked(read);
}
