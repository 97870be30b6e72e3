/* The state that stubs see. Archives that were built on OCaml's own headers know these offsets. */
#ifndef CAML_DOMAIN_STATE_H
#define CAML_DOMAIN_STATE_H

#include "misc.h"

struct caml__roots_block;

typedef struct {
  uintnat unused_before[20];
  struct caml__roots_block *local_roots;
  uintnat unused_between[6];
  intnat compare_unordered;
  uintnat unused_after[96];
} caml_domain_state;

CAMLextern __thread caml_domain_state *caml_state;
#define Caml_state caml_state
#define Caml_state_opt caml_state
#define Caml_state_field(field) (caml_state->field)
#define Caml_check_caml_state() ((void)0)

#endif
