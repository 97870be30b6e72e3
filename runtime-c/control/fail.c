/* The predefined exceptions, and raising from C. */
#include "../state.h"

#include <stdio.h>
#include <stdlib.h>

#define WORDS(text) ((sizeof text + 7) / 8)
#define DEFINE_STRING(name, literal)                 \
  static const struct {                              \
    value header;                                    \
    char text[WORDS(literal) * 8 - 1], padding;      \
  } name = {MLC_STATIC_HEADER(WORDS(literal), MLC_TAG_STRING), literal, WORDS(literal) * 8 - sizeof literal};
#define DEFINE_EXCEPTION(name, number)          \
  DEFINE_STRING(name_##name, #name)             \
  const struct mlc_exception mlc_exn_##name = { \
      MLC_STATIC_HEADER(2, MLC_TAG_OBJECT), {name_##name.text}, 1 - 2 * (number)};
MLC_PREDEFINED_EXCEPTIONS(DEFINE_EXCEPTION)

/* What a failed bounds check raises. */
DEFINE_STRING(bounds_message, "index out of bounds")
const struct {
  value header;
  union mlc_address constructor, message;
} mlc_out_of_bounds = {MLC_STATIC_HEADER(2, 0), {&mlc_exn_Invalid_argument.name}, {bounds_message.text}};

value mlc_raise(value exception) {
  mlc_state.exception = exception;
  return MLC_UNIT;
}

value mlc_raise_with(value constructor, value argument) {
  value exception = mlc_alloc(2, 0);
  mlc_fields(exception)[0] = constructor;
  mlc_fields(exception)[1] = argument;
  return mlc_raise(exception);
}

value mlc_fail(const char *message) { return mlc_raise_with(MLC_EXCEPTION(Failure), mlc_copy_string(message)); }

value mlc_invalid_argument(const char *message) {
  return mlc_raise_with(MLC_EXCEPTION(Invalid_argument), mlc_copy_string(message));
}

void mlc_die(const char *exception) {
  mlc_flush_all();
  fputs("Fatal error: exception ", stderr);
  fputs(exception, stderr);
  fputs("\n", stderr);
  _Exit(2);
}
