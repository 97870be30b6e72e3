/* The table of compiler/codegen/sites.rs. A backtrace is an array of numbers of its entries. */
#ifndef MLC_SITES_H
#define MLC_SITES_H

#include <stdint.h>

struct mlc_site {
  uint32_t caller; /* its number, from one */
  uint32_t is_raise, line, start, end, end_line, end_column;
  uint32_t file, definition; /* in bytes from the table's start */
};
extern const struct mlc_site mlc_sites[] __attribute__((weak));

#endif
