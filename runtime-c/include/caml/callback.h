/* Calling closures. A form with _exn or _res gives an exception back, and the others pass it on. */
#ifndef CAML_CALLBACK_H
#define CAML_CALLBACK_H

#include "mlvalues.h"

CAMLextern value caml_callback(value closure, value a);
CAMLextern value caml_callback2(value closure, value a, value b);
CAMLextern value caml_callback3(value closure, value a, value b, value c);
CAMLextern value caml_callbackN(value closure, int count, value arguments[]);
CAMLextern value caml_callback_exn(value closure, value a);
CAMLextern value caml_callback2_exn(value closure, value a, value b);
CAMLextern value caml_callback3_exn(value closure, value a, value b, value c);
CAMLextern value caml_callbackN_exn(value closure, int count, value arguments[]);
CAMLextern caml_result caml_callback_res(value closure, value a);
CAMLextern caml_result caml_callback2_res(value closure, value a, value b);
CAMLextern caml_result caml_callback3_res(value closure, value a, value b, value c);
CAMLextern caml_result caml_callbackN_res(value closure, int count, value arguments[]);

/* What `Callback.register` was given, or NULL. The address never changes. */
CAMLextern const value *caml_named_value(const char *name);

#endif
