#define CAML_INTERNALS
#include <caml/alloc.h>
#include <caml/md5.h>

value digest_in_parts(value text, value size) {
  struct MD5Context context;
  unsigned char digest[16];
  uintnat length = caml_string_length(text), step = (uintnat)Long_val(size);
  caml_MD5Init(&context);
  for (uintnat at = 0; at < length; at += step)
    caml_MD5Update(&context, Bytes_val(text) + at, length - at < step ? length - at : step);
  caml_MD5Final(digest, &context);
  return caml_alloc_initialized_string(sizeof digest, (char *)digest);
}
