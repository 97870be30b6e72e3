/* Native stacks: threads' (start.c), fibers' (fiber.c), and moving between them (switch.c). */
#ifndef MLC_STACK_H
#define MLC_STACK_H

#include "../state.h"

#if defined(__ELF__) && (defined(__x86_64__) || defined(__aarch64__) || (defined(__riscv) && __riscv_xlen == 64))
#define MLC_SWITCHES_STACKS 1
#endif

/* As deep as OCaml's, unless the program or OCAMLRUNPARAM asks for more. */
#define MLC_STACK_BYTES ((size_t)1 << 30)
#define MLC_MOST_STACK_BYTES (32 * MLC_STACK_BYTES)

#ifdef MLC_SWITCHES_STACKS
extern size_t mlc_stack_bytes;
static inline size_t mlc_stack_bytes_for(value words) {
  int64_t steps = (mlc_to_int(words) - 1) / (int64_t)(MLC_STACK_BYTES / 8) + 1;
  return steps < 1 ? MLC_STACK_BYTES : steps > 32 ? MLC_MOST_STACK_BYTES : (size_t)steps * MLC_STACK_BYTES;
}

void *mlc_map_first_stack(size_t bytes);
/* Makes the running thread's stack this deep, if it starts among these addresses, which are its own. */
void mlc_deepen_stack(char *lowest, char *highest, size_t bytes);
#endif

struct mlc_stack {
  char *start;
  size_t bytes;
};

/* start.c. A thread's creator maps its stack, and the thread runs there and then unmaps it. One that C has started
 * keeps its own. */
bool mlc_map_thread_stack(struct mlc_stack *stack);
void mlc_unmap_thread_stack(struct mlc_stack stack);
void mlc_run_thread(struct mlc_stack stack, void (*work)(void));
bool mlc_adopt_stack(void);
void mlc_disown_stack(void);

/* fiber.c: for a program with threads, as it starts, and as each thread starts and ends. */
void mlc_use_fibers(void);
void mlc_enter_fibers(void);
void mlc_leave_fibers(const struct mlc_state *thread);

/* Runs `work` on the stack that ends at `top`. */
void mlc_run_on(void (*work)(void), void *top);

/* Saves the running context, storing its stack pointer in `*from`, and continues the one at `to`,
 * whose own call of this function gives `passed`. */
value mlc_switch(uint64_t *from, uint64_t to, value passed);

/* A context that will call `entry`, which never returns, with the value passed to it. */
uint64_t mlc_new_context(void *top, void (*entry)(value passed));

/* For mlc_on_new_segment: the top of one more segment, or NULL with an exception recorded. */
void *mlc_push_segment(void);
void mlc_pop_segment(void);

#endif
