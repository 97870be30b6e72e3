/* Reading values. One is a tagged integer, or the address of a block's first field. */
#ifndef CAML_MLVALUES_H
#define CAML_MLVALUES_H

#include "domain_state.h"

typedef intnat value;
typedef uintnat header_t;
typedef uintnat mlsize_t;
typedef unsigned int tag_t;

/* Integers */
#define Is_long(v) (((v) & 1) == 1)
#define Is_block(v) (((v) & 1) == 0)
#define Val_long(n) ((value)((uintnat)(n) << 1 | 1))
#define Long_val(v) ((v) >> 1)
#define Unsigned_long_val(v) ((uintnat)(v) >> 1)
#define Val_int(n) Val_long(n)
#define Int_val(v) ((int)Long_val(v))
#define Unsigned_int_val(v) ((int)Unsigned_long_val(v))
#define Max_long (INT64_MAX >> 1)
#define Min_long (-Max_long - 1)
#define Val_bool(test) Val_long((test) != 0)
#define Bool_val(v) Int_val(v)
#define Val_not(v) Val_bool(!Bool_val(v))
#define Val_false Val_long(0)
#define Val_true Val_long(1)
#define Val_unit Val_long(0)
#define Val_emptylist Val_long(0)
#define Val_none Val_long(0)

/* Headers */
#define Op_val(v) ((value *)(uintptr_t)(v))
#define Bp_val(v) ((char *)(uintptr_t)(v))
#define Hp_val(v) ((header_t *)Op_val(v) - 1)
#define Val_hp(header) ((value)(uintptr_t)((header_t *)(header) + 1))
#define Hd_val(v) (*Hp_val(v))
#define Tag_hd(header) ((tag_t)((header) & 255))
#define Wosize_hd(header) ((mlsize_t)(header) >> 10)
#define Tag_val(v) (*(unsigned char *)Hp_val(v))
#define Wosize_val(v) Wosize_hd(Hd_val(v))
#define Whsize_wosize(words) ((words) + 1)
#define Bsize_wsize(words) ((words) * sizeof(value))
#define Wsize_bsize(bytes) ((bytes) / sizeof(value))
#define Whsize_val(v) Whsize_wosize(Wosize_val(v))
#define Bosize_val(v) Bsize_wsize(Wosize_val(v))
#define Max_wosize (((mlsize_t)1 << 54) - 1)
#define Caml_out_of_heap_header(words, tag) ((header_t)(words) << 10 | 3 << 8 | (tag))

enum { Tag_cons = 0, Tag_some = 0 };
#define Forcing_tag 244
#define Cont_tag 245
#define Lazy_tag 246
#define Closure_tag 247
#define Object_tag 248
#define Infix_tag 249
#define Forward_tag 250
#define No_scan_tag 251
#define Abstract_tag 251
#define String_tag 252
#define Double_tag 253
#define Double_array_tag 254
#define Custom_tag 255

/* Blocks of values */
#define Field(v, index) (((volatile value *)Op_val(v))[index])
#define Forward_val(v) Field(v, 0)
#define Oid_val(v) Long_val(Field(v, 1))
#define Is_none(v) ((v) == Val_none)
#define Is_some(v) Is_block(v)
#define Some_val(v) Field(v, 0)
#define Atom(tag) caml_atom(tag)
CAMLextern value caml_atom(tag_t tag);
CAMLextern value caml_hash_variant(const char *name);

/* Strings */
#define String_val(v) ((const char *)Bp_val(v))
#define Bytes_val(v) ((unsigned char *)Bp_val(v))
#define Byte(v, index) (Bp_val(v)[index])
#define Byte_u(v, index) (Bytes_val(v)[index])
CAMLextern mlsize_t caml_string_length(value text);
CAMLextern int caml_string_is_c_safe(value text);

/* Floats and arrays */
#define Double_wosize 1
#define Double_flat_field(v, index) (((double *)Bp_val(v))[index])
#define Store_double_flat_field(v, index, number) \
  do { \
    double caml__number = (number); \
    Double_flat_field(v, index) = caml__number; \
  } while (0)
#define Double_val(v) Double_flat_field(v, 0)
#define Store_double_val(v, number) Store_double_flat_field(v, 0, number)
#define Double_field Double_flat_field
#define Double_array_field Double_flat_field
#define Store_double_field Store_double_flat_field
#define Store_double_array_field Store_double_flat_field
CAMLextern mlsize_t caml_array_length(value array);
CAMLextern int caml_is_double_array(value array);

/* Blocks of C's data */
#define Data_abstract_val(v) ((void *)Op_val(v))
#define Data_custom_val(v) ((void *)(Op_val(v) + 1))
#define Int32_val(v) (*(int32_t *)Data_custom_val(v))
#define Int64_val(v) (*(int64_t *)Data_custom_val(v))
#define Nativeint_val(v) (*(intnat *)Data_custom_val(v))

/* A result that may be an exception, in its old form and its new. */
#define Make_exception_result(v) ((v) | 2)
#define Is_exception_result(v) (((v) & 3) == 2)
#define Extract_exception(v) ((v) & ~(value)3)

typedef struct caml_result_private {
  int is_exception;
  value data;
} caml_result;
Caml_inline caml_result caml__result(int is_exception, value data) {
  caml_result result = {is_exception, data};
  return result;
}
#define Result_value(v) caml__result(0, v)
#define Result_exception(v) caml__result(1, v)
#define Result_unit Result_value(Val_unit)
Caml_inline int caml_result_is_exception(caml_result result) { return result.is_exception; }

#endif
