/* Roots, stores, and memory outside the heap. */
#ifndef CAML_MEMORY_H
#define CAML_MEMORY_H

#include "mlvalues.h"

CAMLextern void caml_modify(volatile value *field, value v);
CAMLextern void caml_initialize(volatile value *field, value v);
#define Store_field(block, index, v) \
  do { \
    mlsize_t caml__index = (index); \
    value caml__stored = (v); \
    caml_modify(&Field(block, caml__index), caml__stored); \
  } while (0)

CAMLextern value caml_alloc_shr(mlsize_t words, tag_t tag);
CAMLextern value caml_alloc_shr_noexc(mlsize_t words, tag_t tag); /* 0 if there is no room */
CAMLextern int caml_atomic_cas_field(value block, intnat index, value seen, value v);
CAMLextern void caml_adjust_minor_gc_speed(mlsize_t used, mlsize_t most);
CAMLextern value caml_check_urgent_gc(value kept);
CAMLextern void caml_adjust_gc_speed(mlsize_t used, mlsize_t most);
CAMLextern void caml_alloc_dependent_memory(mlsize_t bytes);
CAMLextern void caml_free_dependent_memory(mlsize_t bytes);

typedef void *caml_stat_block;
typedef char *caml_stat_string;
CAMLextern void *caml_stat_alloc(asize_t bytes);
CAMLextern void *caml_stat_alloc_noexc(asize_t bytes);
CAMLextern void *caml_stat_calloc_noexc(asize_t count, asize_t bytes);
CAMLextern void *caml_stat_resize(void *block, asize_t bytes);
CAMLextern void *caml_stat_resize_noexc(void *block, asize_t bytes);
CAMLextern char *caml_stat_strdup(const char *text);
CAMLextern char *caml_stat_strdup_noexc(const char *text);
CAMLextern char *caml_stat_strconcat(int count, ...);
CAMLextern void caml_stat_free(void *block);

CAMLextern void caml_register_global_root(value *root);
CAMLextern void caml_remove_global_root(value *root);
CAMLextern void caml_register_generational_global_root(value *root);
CAMLextern void caml_modify_generational_global_root(value *root, value v);
CAMLextern void caml_remove_generational_global_root(value *root);

/* Local roots are a list through C's stack. Each link has up to five tables, all of one length. */
struct caml__roots_block {
  struct caml__roots_block *next;
  intnat ntables, nitems;
  value *tables[5];
};

#define CAML_LOCAL_ROOTS (caml_state->local_roots)
#define CAML__LINK(name, tables, items, ...) \
  struct caml__roots_block name = {CAML_LOCAL_ROOTS, tables, items, {__VA_ARGS__}}; \
  CAMLunused struct caml__roots_block *name##_linked = (CAML_LOCAL_ROOTS = &name)

#define CAMLparam0() CAMLunused struct caml__roots_block *caml__frame = CAML_LOCAL_ROOTS
#define CAMLxparam1(a) CAML__LINK(caml__roots_##a, 1, 1, &a)
#define CAMLxparam2(a, b) CAML__LINK(caml__roots_##a, 2, 1, &a, &b)
#define CAMLxparam3(a, b, c) CAML__LINK(caml__roots_##a, 3, 1, &a, &b, &c)
#define CAMLxparam4(a, b, c, d) CAML__LINK(caml__roots_##a, 4, 1, &a, &b, &c, &d)
#define CAMLxparam5(a, b, c, d, e) CAML__LINK(caml__roots_##a, 5, 1, &a, &b, &c, &d, &e)
#define CAMLxparamN(table, count) CAML__LINK(caml__roots_##table, 1, (intnat)(count), table)
#define CAMLxparamresult(result) CAML__LINK(caml__roots_##result, 1, 1, &result.data)
#define CAMLparam1(a) CAMLparam0(); CAMLxparam1(a)
#define CAMLparam2(a, b) CAMLparam0(); CAMLxparam2(a, b)
#define CAMLparam3(a, b, c) CAMLparam0(); CAMLxparam3(a, b, c)
#define CAMLparam4(a, b, c, d) CAMLparam0(); CAMLxparam4(a, b, c, d)
#define CAMLparam5(a, b, c, d, e) CAMLparam0(); CAMLxparam5(a, b, c, d, e)
#define CAMLparamN(table, count) CAMLparam0(); CAMLxparamN(table, count)

#define CAMLlocal1(a) value a = Val_unit; CAMLxparam1(a)
#define CAMLlocal2(a, b) value a = Val_unit, b = a; CAMLxparam2(a, b)
#define CAMLlocal3(a, b, c) value a = Val_unit, b = a, c = a; CAMLxparam3(a, b, c)
#define CAMLlocal4(a, b, c, d) value a = Val_unit, b = a, c = a, d = a; CAMLxparam4(a, b, c, d)
#define CAMLlocal5(a, b, c, d, e) value a = Val_unit, b = a, c = a, d = a, e = a; CAMLxparam5(a, b, c, d, e)
#define CAMLlocalresult(result) caml_result result = Result_unit; CAMLxparamresult(result)
#define CAMLlocalN(table, count) \
  value table[count]; \
  for (size_t caml__at = 0; caml__at < (size_t)(count); caml__at++) table[caml__at] = Val_unit; \
  CAMLxparamN(table, count)

#define CAMLdrop (CAML_LOCAL_ROOTS = caml__frame)
#define CAMLreturn0 \
  do { \
    CAMLdrop; \
    return; \
  } while (0)
#define CAMLreturnT(type, result) \
  do { \
    type caml__returned = (result); \
    CAMLdrop; \
    return caml__returned; \
  } while (0)
#define CAMLreturn(result) CAMLreturnT(value, result)
#define CAMLnoreturn ((void)caml__frame)

/* The older form, which opens a block of C. */
#define Begin_roots1(a) { CAML__LINK(caml__block, 1, 1, &(a));
#define Begin_roots2(a, b) { CAML__LINK(caml__block, 2, 1, &(a), &(b));
#define Begin_roots3(a, b, c) { CAML__LINK(caml__block, 3, 1, &(a), &(b), &(c));
#define Begin_roots4(a, b, c, d) { CAML__LINK(caml__block, 4, 1, &(a), &(b), &(c), &(d));
#define Begin_roots5(a, b, c, d, e) { CAML__LINK(caml__block, 5, 1, &(a), &(b), &(c), &(d), &(e));
#define Begin_roots_block(table, count) { CAML__LINK(caml__block, 1, count, table);
#define Begin_root Begin_roots1
#define End_roots() CAML_LOCAL_ROOTS = caml__block.next; }

#endif
