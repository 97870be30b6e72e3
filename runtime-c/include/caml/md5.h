/* MD5, of a message that comes in parts or of a whole one. A digest has 16 bytes. */
#ifndef CAML_MD5_H
#define CAML_MD5_H

#include "misc.h"

/* Archives that were built on OCaml's own headers know this size. */
struct MD5Context {
  uint32_t buf[4], bits[2];
  unsigned char in[64];
};

CAMLextern void caml_MD5Init(struct MD5Context *md5);
CAMLextern void caml_MD5Update(struct MD5Context *md5, unsigned char *bytes, uintnat length);
CAMLextern void caml_MD5Final(unsigned char *digest, struct MD5Context *md5);
CAMLextern void caml_md5_block(unsigned char *digest, void *bytes, uintnat length);

#endif
