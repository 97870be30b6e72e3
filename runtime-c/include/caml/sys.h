/* Errors of the system. */
#ifndef CAML_SYS_H
#define CAML_SYS_H

#include "mlvalues.h"

#define NO_ARG Val_int(0)
CAMLextern CAMLnoret void caml_sys_error(value name);

#endif
