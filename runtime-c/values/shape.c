/* The test of a value against its shape, which only a program built with MLC_VERIFY_IR=2 makes.
 *
 * A shape is () if anything has it. Otherwise it is a block with one of the MLC_SHAPE tags, a number, and the
 * shapes of its parts. */
#include "values.h"

#include <stdio.h>
#include <stdlib.h>

static bool has_shape(value v, value shape) {
  if (mlc_is_int(shape)) return true;
  int kind = mlc_tag(shape);
  if (mlc_is_int(v)) return kind == MLC_SHAPE_IMMEDIATE || kind == MLC_SHAPE_DATA;
  int64_t number = mlc_to_int(mlc_fields(shape)[0]);
  const value *parts = mlc_fields(shape) + 1;
  switch (kind) {
  case MLC_SHAPE_TAGGED:
    return mlc_tag(v) == number;
  case MLC_SHAPE_FLOATS:
    return mlc_tag(v) == MLC_TAG_DOUBLE_ARRAY && mlc_words(v) == number;
  case MLC_SHAPE_DATA:
    return mlc_tag(v) != MLC_TAG_DOUBLE;
  case MLC_SHAPE_TUPLE:
    if (mlc_tag(v) != 0 || mlc_words(v) != mlc_words(shape) - 1) return false;
    for (int64_t i = 0; i < mlc_words(v); i++)
      if (!has_shape(mlc_fields(v)[i], parts[i])) return false;
    return true;
  case MLC_SHAPE_ARRAY: {
    if (mlc_words(v) == 0 || mlc_is_int(parts[0])) return true;
    bool of_floats = mlc_tag(parts[0]) == MLC_SHAPE_TAGGED && mlc_fields(parts[0])[0] == mlc_of_int(MLC_TAG_DOUBLE);
    return mlc_tag(v) == (of_floats ? MLC_TAG_DOUBLE_ARRAY : 0);
  }
  default:
    return false;
  }
}

value mlc_test_shape(value v, value shape, value function) {
  if (has_shape(v, shape)) return MLC_UNIT;
  mlc_flush_all();
  fprintf(stderr, "Fatal error: a shape is false in %s\n", mlc_bytes(function));
  abort();
}
