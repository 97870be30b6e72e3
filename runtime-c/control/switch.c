/* The only assembly: moving the stack pointer, once for each architecture. stack.h declares what C
 * uses. Compiled code uses two trampolines, which call `mlc_state.callee` with the arguments that
 * they were given, all in registers:
 *
 * mlc_on_system_stack  calls C where it has room. Eight words of stack arguments are copied along.
 * mlc_on_new_segment   calls a compiled function on a new segment. If there can be none it returns as
 *                      a function that raises does: with its first argument, made odd. */
#include "stack.h"

#ifdef MLC_SWITCHES_STACKS

_Static_assert(MLC_STATE_CALLEE * 8 == 48 && MLC_STATE_SYSTEM_STACK * 8 == 56 && MLC_COPIED_ARGUMENTS == 8,
               "the assembly knows these numbers");

#define FUNCTION(name, code)                                                                            \
  __asm__(".pushsection .text." #name ",\"ax\",%progbits\n.globl " #name "\n.type " #name ",%function\n" \
          ".p2align 4\n" #name ":\n" code "\n.size " #name ",.-" #name "\n.popsection\n")

/* Repeats `code` for each register of a list, as \r, with `at` counting eight bytes for each. */
#define EACH(start, registers, code) ".set at," start "\n.irp r," registers "\n" code "\n.set at,at+8\n.endr\n"

#if defined(__x86_64__)

#ifdef MLC_THREADS
#define STATE(offset) "%fs:mlc_state@tpoff+" offset
#else
#define STATE(offset) "mlc_state+" offset "(%rip)"
#endif
#define CONTEXT_WORDS 8
#define ENTRY_WORD 6
#define SAVED "rbx,rbp,r12,r13,r14,r15"
#define ARGUMENTS "rax,rdi,rsi,rdx,rcx,r8,r9,r11"
#define FLOATS "xmm0,xmm1,xmm2,xmm3,xmm4,xmm5,xmm6,xmm7"
#define KEEP EACH("0", ARGUMENTS, "mov %\\r,at(%rsp)") EACH("64", FLOATS, "movsd %\\r,at(%rsp)")
#define RESTORE EACH("0", ARGUMENTS, "mov at(%rsp),%\\r") EACH("64", FLOATS, "movsd at(%rsp),%\\r")

FUNCTION(mlc_run_on, "push %rbp; mov %rsp,%rbp; mov %rsi,%rsp; call *%rdi; leave; ret");
/* A jump, since a return would always be mispredicted. */
FUNCTION(mlc_switch, "sub $48,%rsp\n" EACH("0", SAVED, "mov %\\r,at(%rsp)") "mov %rsp,(%rdi); mov %rsi,%rsp\n"
         EACH("0", SAVED, "mov at(%rsp),%\\r") "add $48,%rsp; mov %rdx,%rax; mov %rdx,%rdi; pop %rcx; jmp *%rcx");
FUNCTION(mlc_on_system_stack,
         "mov " STATE("56") ",%r11; test %r11,%r11; jnz 1f; jmp *" STATE("48") "\n"
         "1: push %rbp; mov %rsp,%rbp; lea -64(%r11),%rsp\n"
         ".irp at,0,16,32,48\nmovups 16+\\at(%rbp),%xmm8; movups %xmm8,\\at(%rsp)\n.endr\n"
         "call *" STATE("48") "; leave; ret");
/* Compiled functions keep no register but rbp, and take their first argument in r12. */
FUNCTION(mlc_on_new_segment,
         "push %rbp; mov %rsp,%rbp; sub $128,%rsp\n" KEEP "call mlc_push_segment; mov %rax,%r10\n" RESTORE
         "test %r10,%r10; jz 1f; mov %r10,%rsp; call *" STATE("48") "; lea -128(%rbp),%rsp\n" KEEP
         "call mlc_pop_segment\n" RESTORE "leave; ret\n"
         "1: mov %r12,%rax; or $1,%rax; leave; ret");

#elif defined(__aarch64__)

#define CONTEXT_WORDS 20
#define ENTRY_WORD 11
#define SAVED "x19,x20,x21,x22,x23,x24,x25,x26,x27,x28,x29,x30,d8,d9,d10,d11,d12,d13,d14,d15"
#define ARGUMENTS "x0,x1,x2,x3,x4,x5,x6,x7,d0,d1,d2,d3,d4,d5,d6,d7"
#define KEEP EACH("0", ARGUMENTS, "str \\r,[sp,#at]")
#define RESTORE EACH("0", ARGUMENTS, "ldr \\r,[sp,#at]")
#define ENTER "stp x29,x30,[sp,#-16]!; mov x29,sp\n"
#define LEAVE "mov sp,x29; ldp x29,x30,[sp],#16; ret\n"
#ifdef MLC_THREADS
#define STATE(register, offset)                                                                  \
  "mrs " register ",tpidr_el0; add " register "," register ",#:tprel_hi12:mlc_state,lsl #12\n"   \
  "add " register "," register ",#:tprel_lo12_nc:mlc_state; ldr " register ",[" register ",#" offset "]\n"
#else
#define STATE(register, offset) \
  "adrp " register ",mlc_state+" offset "; ldr " register ",[" register ",:lo12:mlc_state+" offset "]\n"
#endif

FUNCTION(mlc_run_on, ENTER "mov sp,x1; blr x0\n" LEAVE);
FUNCTION(mlc_switch, "sub sp,sp,#160\n" EACH("0", SAVED, "str \\r,[sp,#at]") "mov x9,sp; str x9,[x0]; mov sp,x1\n"
         EACH("0", SAVED, "ldr \\r,[sp,#at]") "add sp,sp,#160; mov x0,x2; ret");
FUNCTION(mlc_on_system_stack,
         STATE("x16", "48") STATE("x17", "56") "cbnz x17,1f; br x16\n"
         "1:" ENTER "sub sp,x17,#64\n"
         ".irp at,0,16,32,48\nldp x9,x10,[x29,#16+\\at]; stp x9,x10,[sp,#\\at]\n.endr\n"
         "blr x16\n" LEAVE);
FUNCTION(mlc_on_new_segment,
         ENTER "sub sp,sp,#128\n" KEEP "bl mlc_push_segment; mov x17,x0\n" RESTORE
         "cbz x17,1f; mov sp,x17\n" STATE("x16", "48") "blr x16; sub sp,x29,#128\n" KEEP
         "bl mlc_pop_segment\n" RESTORE LEAVE
         "1: orr x0,x0,#1\n" LEAVE);

#else

#define CONTEXT_WORDS 26
#define ENTRY_WORD 0
#define SAVED "ra,s0,s1,s2,s3,s4,s5,s6,s7,s8,s9,s10,s11"
#define SAVED_FLOATS "fs0,fs1,fs2,fs3,fs4,fs5,fs6,fs7,fs8,fs9,fs10,fs11"
#define ARGUMENTS "a0,a1,a2,a3,a4,a5,a6,a7,t2,t3,t4,t5"
#define FLOATS "fa0,fa1,fa2,fa3,fa4,fa5,fa6,fa7"
#define KEEP EACH("0", ARGUMENTS, "sd \\r,at(sp)") EACH("96", FLOATS, "fsd \\r,at(sp)")
#define RESTORE EACH("0", ARGUMENTS, "ld \\r,at(sp)") EACH("96", FLOATS, "fld \\r,at(sp)")
#define ENTER "addi sp,sp,-16; sd ra,8(sp); sd s0,0(sp); mv s0,sp\n"
#define LEAVE "mv sp,s0; ld ra,8(sp); ld s0,0(sp); addi sp,sp,16; ret\n"
#ifdef MLC_THREADS
#define STATE(register)                                                                               \
  "lui " register ",%tprel_hi(mlc_state); add " register "," register ",tp,%tprel_add(mlc_state)\n"   \
  "addi " register "," register ",%tprel_lo(mlc_state)\n"
#else
#define STATE(register) "lla " register ",mlc_state\n"
#endif

FUNCTION(mlc_run_on, ENTER "mv sp,a1; jalr a0\n" LEAVE);
FUNCTION(mlc_switch,
         "addi sp,sp,-208\n" EACH("0", SAVED, "sd \\r,at(sp)") EACH("104", SAVED_FLOATS, "fsd \\r,at(sp)")
         "sd sp,0(a0); mv sp,a1\n" EACH("0", SAVED, "ld \\r,at(sp)") EACH("104", SAVED_FLOATS, "fld \\r,at(sp)")
         "addi sp,sp,208; mv a0,a2; ret");
FUNCTION(mlc_on_system_stack,
         STATE("t0") "ld t1,48(t0); ld t0,56(t0); bnez t0,1f; jr t1\n"
         "1:" ENTER "addi sp,t0,-64\n"
         ".irp at,0,8,16,24,32,40,48,56\nld t0,16+\\at(s0); sd t0,\\at(sp)\n.endr\n"
         "jalr t1\n" LEAVE);
FUNCTION(mlc_on_new_segment,
         ENTER "addi sp,sp,-160\n" KEEP "call mlc_push_segment; mv t0,a0\n" RESTORE
         "beqz t0,1f; mv sp,t0\n" STATE("t1") "ld t1,48(t1); jalr t1; addi sp,s0,-160\n" KEEP
         "call mlc_pop_segment\n" RESTORE LEAVE
         "1: ori a0,a0,1\n" LEAVE);

#endif

uint64_t mlc_new_context(void *top, void (*entry)(value passed)) {
  uint64_t *context = (uint64_t *)top - CONTEXT_WORDS;
  context[ENTRY_WORD] = (uintptr_t)entry;
  return (uintptr_t)context;
}

#endif
