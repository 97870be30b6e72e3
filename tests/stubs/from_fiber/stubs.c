#include <caml/callback.h>
#include <caml/fail.h>

value through(value f, value n) {
  if (Long_val(n) < 0) caml_invalid_argument("negative");
  return caml_callback(f, n);
}
