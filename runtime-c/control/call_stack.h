/* The calls that are under way, from the marks that compiler/codegen/call_stack.rs leaves in root frames. */
#ifndef MLC_CALL_STACK_H
#define MLC_CALL_STACK_H

#include "../heap/heap.h"

/* A backtrace of at most `depth` places, from these frames. As in OCaml, a negative depth is no limit. */
value mlc_calls_in(uint64_t link, struct mlc_displacement moved, value depth);

#endif
