/* The numbers that compiled code and the runtime must agree on.
 *
 * build.rs turns each `#define MLC_NAME expression` into the constant `ir::layout::NAME`, so an
 * expression must mean the same in C and in Rust. */
#ifndef MLC_LAYOUT_H
#define MLC_LAYOUT_H

/* A header is the size in words, two bits that tell where the block lives, and a tag. */
#define MLC_SIZE_SHIFT 10
#define MLC_SPACE_HEAP 0
#define MLC_SPACE_LARGE (1 << 8)
#define MLC_SPACE_STATIC (3 << 8)
#define MLC_SPACE_MASK (3 << 8)

#define MLC_TAG_FORCING 244
#define MLC_TAG_CONTINUATION 245
#define MLC_TAG_LAZY 246
/* Code, arity, then what it captured. */
#define MLC_TAG_CLOSURE 247
/* An extension constructor: its name and its number. */
#define MLC_TAG_OBJECT 248
/* OCaml's, for a closure within another. No block here has it. */
#define MLC_TAG_INFIX 249
/* A forced lazy value; the collector never removes one. */
#define MLC_TAG_FORWARD 250
/* From here on, the collector does not look inside. */
#define MLC_TAG_ABSTRACT 251
#define MLC_TAG_STRING 252
#define MLC_TAG_DOUBLE 253
#define MLC_TAG_DOUBLE_ARRAY 254
#define MLC_TAG_CUSTOM 255

/* The words of a bigarray that hold the address of its items, and its first dimension. */
#define MLC_BIGARRAY_DATA 1
#define MLC_BIGARRAY_DIMS 5

/* The tags of the blocks that describe a shape to `mlc_test_shape`. */
#define MLC_SHAPE_IMMEDIATE 0
#define MLC_SHAPE_TAGGED 1
#define MLC_SHAPE_FLOATS 2
#define MLC_SHAPE_ARRAY 3
#define MLC_SHAPE_TUPLE 4
#define MLC_SHAPE_DATA 5

/* The words of `struct mlc_state`. */
#define MLC_STATE_LIMIT 0
#define MLC_STATE_YOUNG 1
#define MLC_STATE_NURSERY 2
#define MLC_STATE_STACK_LIMIT 3
#define MLC_STATE_EXCEPTION 4
#define MLC_STATE_ROOTS 5
#define MLC_STATE_CALLEE 6
#define MLC_STATE_SYSTEM_STACK 7
#define MLC_STATE_INTERRUPT 8
#define MLC_STATE_WATCHED 9
#define MLC_STATE_WATCHED_BYTES 10
#define MLC_STATE_THREAD 11

/* The code of a closure takes no more. A function that does is entered in several steps. */
#define MLC_MOST_ARGUMENTS 7

/* `mlc_trace` is told the number of a site, times MLC_TRACE_STEPS, plus what the exception does to the backtrace. */
#define MLC_TRACE_GOES_ON 0
#define MLC_TRACE_STARTS 1
#define MLC_TRACE_RESUMES 2
#define MLC_TRACE_STOPS 3
#define MLC_TRACE_STEPS 4

/* The bytes of address space in which a block counts as young. */
#define MLC_NATIVE_NURSERY_RESERVE (64 << 20)
#define MLC_WASM_NURSERY_RESERVE (8 << 20)
/* Compiled code allocates first and tests afterwards, and may pass the limit by this much. */
#define MLC_NURSERY_SLACK (16 << 10)

/* A root frame is a run of values on the native stack, ended by a link to the caller's frame: its
 * address plus MLC_LINK, which alone is the link to no frame. No value looks like a link. A minor
 * collection sets CLEAN in each link that it follows: the frames beyond hold nothing young until the
 * link's own function returns. */
#define MLC_LINK 2
#define MLC_LINK_CLEAN 4
#define MLC_LINK_BITS 7
/* A frame may also hold the mark of the call that its function is making: this, plus the number of a site times
 * MLC_TRACE_STEPS. No address is negative. */
#define MLC_CALL_MARK (-0x4000000000000000)

/* The largest frame that a function on a fiber may make before it tests the stack, or with no test. */
#define MLC_SMALL_FRAME 640
/* How many words of stack arguments mlc_on_system_stack copies. */
#define MLC_COPIED_ARGUMENTS 8

#endif
