/* Making values. */
#ifndef CAML_ALLOC_H
#define CAML_ALLOC_H

#include "mlvalues.h"

CAMLextern value caml_alloc(mlsize_t words, tag_t tag);
CAMLextern value caml_alloc_small(mlsize_t words, tag_t tag);
CAMLextern value caml_alloc_tuple(mlsize_t words);
CAMLextern value caml_alloc_1(tag_t tag, value a);
CAMLextern value caml_alloc_2(tag_t tag, value a, value b);
CAMLextern value caml_alloc_3(tag_t tag, value a, value b, value c);
CAMLextern value caml_alloc_4(tag_t tag, value a, value b, value c, value d);
CAMLextern value caml_alloc_5(tag_t tag, value a, value b, value c, value d, value e);
CAMLextern value caml_alloc_6(tag_t tag, value a, value b, value c, value d, value e, value f);
CAMLextern value caml_alloc_7(tag_t tag, value a, value b, value c, value d, value e, value f, value g);
CAMLextern value caml_alloc_8(tag_t tag, value a, value b, value c, value d, value e, value f, value g, value h);
CAMLextern value caml_alloc_9(tag_t tag, value a, value b, value c, value d, value e, value f, value g, value h, value i);
CAMLextern value caml_alloc_shr_check_gc(mlsize_t words, tag_t tag);
CAMLextern value caml_alloc_some(value content);
CAMLextern value caml_alloc_float_array(mlsize_t count);
CAMLextern value caml_alloc_array(value (*convert)(const char *), const char *const *items);

CAMLextern value caml_alloc_string(mlsize_t length);
CAMLextern value caml_alloc_initialized_string(mlsize_t length, const char *bytes);
CAMLextern value caml_alloc_sprintf(const char *format, ...) __attribute__((format(printf, 1, 2)));
CAMLextern value caml_copy_string(const char *text);
CAMLextern value caml_copy_string_array(const char *const *texts);
#define caml_copy_string_of_os caml_copy_string

CAMLextern value caml_copy_double(double number);
CAMLextern value caml_copy_int32(int32_t number);
CAMLextern value caml_copy_int64(int64_t number);
CAMLextern value caml_copy_nativeint(intnat number);

typedef void (*final_fun)(value);
CAMLextern value caml_alloc_final(mlsize_t words, final_fun finalize, mlsize_t used, mlsize_t most);

CAMLextern int caml_convert_flag_list(value list, const int *flags);

/* For a type that may be declared unboxed. */
Caml_inline value caml_alloc_unboxed(value content) { return content; }
Caml_inline value caml_alloc_boxed(value content) { return caml_alloc_1(0, content); }
Caml_inline value caml_field_unboxed(value v) { return v; }
Caml_inline value caml_field_boxed(value v) { return Field(v, 0); }

#endif
