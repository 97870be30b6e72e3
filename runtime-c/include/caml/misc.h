/* Markers for declarations, and small helpers. */
#ifndef CAML_MISC_H
#define CAML_MISC_H

#include "config.h"

#include <stdarg.h>
#include <stdlib.h>

#ifdef __cplusplus
#define CAMLextern extern "C"
#else
#define CAMLextern extern
#endif
#define CAMLprim
#define CAMLexport
#define CAMLweakdef __attribute__((weak))
#define CAMLnoret __attribute__((noreturn))
#define CAMLnoreturn_start
#define CAMLnoreturn_end CAMLnoret
#define Noreturn CAMLnoret
#define CAMLunused __attribute__((unused))
#define CAMLunused_start CAMLunused
#define CAMLunused_end
#define CAMLalign(bytes) __attribute__((aligned(bytes)))
#define CAMLlikely(test) __builtin_expect(!!(test), 1)
#define CAMLunlikely(test) __builtin_expect(!!(test), 0)
#define CAMLassert(test) ((void)0)
#define CAMLunreachable() __builtin_unreachable()
#define Caml_inline static inline
#define CAML_STATIC_ASSERT(test) _Static_assert(test, #test)

typedef size_t asize_t;
typedef char char_os;

CAMLextern CAMLnoret void caml_fatal_error(const char *format, ...);

Caml_inline int caml_uadd_overflow(uintnat a, uintnat b, uintnat *sum) { return __builtin_add_overflow(a, b, sum); }
Caml_inline int caml_usub_overflow(uintnat a, uintnat b, uintnat *rest) { return __builtin_sub_overflow(a, b, rest); }
Caml_inline int caml_umul_overflow(uintnat a, uintnat b, uintnat *product) {
  return __builtin_mul_overflow(a, b, product);
}

#endif
