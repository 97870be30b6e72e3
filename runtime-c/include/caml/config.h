/* What stubs may test of the machine. A word has 64 bits on every target. */
#ifndef CAML_CONFIG_H
#define CAML_CONFIG_H

#include <inttypes.h>
#include <stddef.h>
#include <stdint.h>

#define ARCH_SIXTYFOUR 1
#define SIZEOF_INT 4
#define SIZEOF_LONG __SIZEOF_LONG__
#define SIZEOF_PTR __SIZEOF_POINTER__
#define FLAT_FLOAT_ARRAY 1
#define HAS_STDINT_H 1
#define HAS_UNISTD 1
#define HAS_LOCALE_H 1
#define OCAML_OS_TYPE "Unix"
#ifndef __wasi__
#define HAS_SOCKETS 1
#define HAS_SOCKLEN_T 1
#define HAS_IPV6 1
#define POSIX_SIGNALS 1
#endif

typedef int64_t intnat;
typedef uint64_t uintnat;
#define ARCH_INT32_TYPE int32_t
#define ARCH_INT64_TYPE int64_t
#define ARCH_UINT32_TYPE uint32_t
#define ARCH_UINT64_TYPE uint64_t
#define ARCH_INT32_PRINTF_FORMAT ""
#if __SIZEOF_LONG__ == 8
#define ARCH_INT64_PRINTF_FORMAT "l"
#else
#define ARCH_INT64_PRINTF_FORMAT "ll"
#endif
#define ARCH_INTNAT_PRINTF_FORMAT ARCH_INT64_PRINTF_FORMAT

#define Page_size 4096
#define Cache_line_bsize 64
#define Max_young_wosize 256

#endif
