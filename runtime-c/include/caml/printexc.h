/* Exceptions as text. */
#ifndef CAML_PRINTEXC_H
#define CAML_PRINTEXC_H

#include "mlvalues.h"

/* The caller frees it. */
CAMLextern char *caml_format_exception(value exception);

#endif
