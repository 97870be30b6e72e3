/* Marshalling. */
#ifndef CAML_INTEXT_H
#define CAML_INTEXT_H

#include "mlvalues.h"

/* Whole values. The memory of the two `malloc` forms is the caller's to free after writing, and is freed by reading. */
CAMLextern intnat caml_output_value_to_block(value v, value flags, char *bytes, intnat room);
CAMLextern void caml_output_value_to_malloc(value v, value flags, char **bytes, intnat *length);
CAMLextern value caml_input_value_from_block(const char *bytes, intnat length);
CAMLextern value caml_input_value_from_malloc(char *bytes, intnat start);

/* The parts of a custom block, for its `serialize` and `deserialize`. Numbers are written big-endian. */
CAMLextern void caml_serialize_int_1(int number);
CAMLextern void caml_serialize_int_2(int number);
CAMLextern void caml_serialize_int_4(int32_t number);
CAMLextern void caml_serialize_int_8(int64_t number);
CAMLextern void caml_serialize_float_4(float number);
CAMLextern void caml_serialize_float_8(double number);
CAMLextern void caml_serialize_block_1(void *items, intnat count);
CAMLextern void caml_serialize_block_2(void *items, intnat count);
CAMLextern void caml_serialize_block_4(void *items, intnat count);
CAMLextern void caml_serialize_block_8(void *items, intnat count);
CAMLextern void caml_serialize_block_float_8(void *items, intnat count);

CAMLextern int caml_deserialize_uint_1(void);
CAMLextern int caml_deserialize_sint_1(void);
CAMLextern int caml_deserialize_uint_2(void);
CAMLextern int caml_deserialize_sint_2(void);
CAMLextern uint32_t caml_deserialize_uint_4(void);
CAMLextern int32_t caml_deserialize_sint_4(void);
CAMLextern uint64_t caml_deserialize_uint_8(void);
CAMLextern int64_t caml_deserialize_sint_8(void);
CAMLextern float caml_deserialize_float_4(void);
CAMLextern double caml_deserialize_float_8(void);
CAMLextern void caml_deserialize_block_1(void *items, intnat count);
CAMLextern void caml_deserialize_block_2(void *items, intnat count);
CAMLextern void caml_deserialize_block_4(void *items, intnat count);
CAMLextern void caml_deserialize_block_8(void *items, intnat count);
CAMLextern void caml_deserialize_block_float_8(void *items, intnat count);
CAMLextern CAMLnoret void caml_deserialize_error(char *message);

#endif
