/* Headers for blocks that a stub lays out itself. */
#ifndef CAML_GC_H
#define CAML_GC_H

#include "mlvalues.h"

#define Make_header(words, tag, colour) ((header_t)(words) << 10 | (colour) | (tag))
#define Caml_black (3 << 8)

#endif
