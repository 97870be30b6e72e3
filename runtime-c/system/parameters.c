/* OCAMLRUNPARAM: letters, with commas between, each perhaps with `=`, a number and a multiplier. */
#include "system.h"

#include <stdlib.h>

/* The number for a letter: 1 if it has none, and -1 if the letter is not there. */
value mlc_run_parameter(value letter) {
  const char *at = getenv("OCAMLRUNPARAM");
  int64_t found = -1;
  for (at = at ? at : getenv("CAMLRUNPARAM"); at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
    if (*at != mlc_to_int(letter)) continue;
    found = 1;
    if (at[1] != '=') continue;
    char *end;
    uint64_t number = strtoull(at + 2, &end, at[2] == '0' && at[3] == 'x' ? 16 : 10);
    found = (int64_t)(number << (*end == 'k' ? 10 : *end == 'M' ? 20 : *end == 'G' ? 30 : 0) << 2 >> 2);
  }
  return mlc_of_int(found);
}
