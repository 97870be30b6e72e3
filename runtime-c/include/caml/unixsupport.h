/* For stubs that behave as those of Unix. */
#ifndef CAML_UNIXSUPPORT_H
#define CAML_UNIXSUPPORT_H

#include "mlvalues.h"

#include <unistd.h>

#define DIR_Val(handle) (*(DIR **)&Field(handle, 0))
#define Nothing ((value)0)
#define UNIX_BUFFER_SIZE 65536

CAMLextern CAMLnoret void caml_unix_error(int code, const char *function, value argument);
CAMLextern CAMLnoret void caml_uerror(const char *function, value argument);
CAMLextern value caml_unix_error_of_code(int code);
CAMLextern int caml_unix_code_of_unix_error(value error);
CAMLextern void caml_unix_check_path(value path, const char *function);
CAMLextern int caml_unix_cloexec_default;
CAMLextern int caml_unix_cloexec_p(value option);
CAMLextern void caml_unix_set_cloexec(int file, char *function, value argument);
CAMLextern void caml_unix_clear_cloexec(int file, char *function, value argument);
CAMLextern char **caml_unix_cstringvect(value texts, char *function); /* ends with NULL */
CAMLextern void caml_unix_cstringvect_free(char **copies);

#define uerror caml_uerror
#define unix_error caml_unix_error
#define unix_error_of_code caml_unix_error_of_code
#define code_of_unix_error caml_unix_code_of_unix_error

#endif
