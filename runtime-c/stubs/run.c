/* Running a stub, and leaving it by an exception. */
#include "stubs.h"

#include "../include/caml/printexc.h"
#include "../include/caml/signals.h"
#include "../system/system.h"

#include <stdio.h>

#ifdef __wasm__

/* WebAssembly leaves a function only by its own exceptions. This is assembly because LLVM 19 makes an invalid module
 * of `setjmp`. Catching does not put back C's stack pointer. */
__asm__(".globaltype __stack_pointer, i32\n"
        ".tagtype mlc_stub_left\n"
        "mlc_stub_left:\n"
        ".section .text.run_with_way_out,\"\",@\n"
        "run_with_way_out:\n"
        "  .functype run_with_way_out (i32) -> ()\n"
        "  .local i32\n"
        "  global.get __stack_pointer\n"
        "  local.set 1\n"
        "  try\n"
        "    local.get 0\n"
        "    call_indirect () -> ()\n"
        "  catch mlc_stub_left\n"
        "    local.get 1\n"
        "    global.set __stack_pointer\n"
        "  end_try\n"
        "  end_function\n");
void run_with_way_out(void (*relay)(void));

_Noreturn static void take_way_out(void) {
  __asm__ volatile("throw mlc_stub_left" ::: "memory");
  __builtin_unreachable();
}

#else

#include <setjmp.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

/* The way out of the innermost stub. */
static MLC_PER_THREAD jmp_buf *way_out;

static void run_with_way_out(void (*relay)(void)) {
  jmp_buf here, *outer = way_out;
  if (setjmp(here) == 0) way_out = &here, relay();
  way_out = outer;
}

_Noreturn static void take_way_out(void) {
#ifdef __SANITIZE_ADDRESS__
  /* The sanitiser does not know the program's stack, so it cannot itself forget the frames that are left. */
  char *lowest = __builtin_frame_address(0);
  __asan_unpoison_memory_region(lowest, (size_t)((char *)way_out - lowest));
#endif
  longjmp(*way_out, 1);
}

#endif

static MLC_PER_THREAD size_t running_stubs;

void mlc_run_stub(void (*relay)(void)) {
  struct caml__roots_block *roots = CAML_LOCAL_ROOTS;
  mlc_use_c_roots();
  running_stubs++;
  run_with_way_out(relay);
  running_stubs--, CAML_LOCAL_ROOTS = roots;
}

bool mlc_is_in_stub(void) { return running_stubs > 0; }

void mlc_leave_stub(void) {
  if (!mlc_is_in_stub()) {
    const char *exception = caml_format_exception(mlc_state.exception);
    caml_fatal_error("exception %s, from an external that is declared [@@noalloc]", exception);
  }
  take_way_out();
}

void caml_fatal_error(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fputs("Fatal error: ", stderr), vfprintf(stderr, format, arguments), fputs("\n", stderr);
  va_end(arguments);
  abort();
}

void caml_bad_caml_state(void) { caml_fatal_error("a thread has called OCaml's runtime without acquiring it"); }

value mlc_exception_text(value exception);
char *caml_format_exception(value exception) {
  return caml_stat_strdup_noexc(mlc_bytes(mlc_exception_text(exception)));
}

int caml_check_pending_actions(void) { return MLC_LOAD(mlc_state.interrupt) != 0; }

caml_result caml_process_pending_actions_res(void) {
  if (caml_check_pending_actions() && mlc_is_in_stub()) mlc_interrupt();
  value exception = mlc_state.exception;
  mlc_state.exception = 0;
  return exception ? Result_exception(exception) : Result_unit;
}

value caml_process_pending_actions_exn(void) {
  caml_result result = caml_process_pending_actions_res();
  return result.is_exception ? Make_exception_result(result.data) : result.data;
}

void caml_process_pending_actions(void) { caml_get_value_or_raise(caml_process_pending_actions_res()); }
void caml_enter_blocking_section(void) { caml_process_pending_actions(), caml_enter_blocking_section_no_pending(); }
void caml_enter_blocking_section_no_pending(void) { caml_state = NULL, mlc_release(); }
void caml_leave_blocking_section(void) { mlc_acquire(), mlc_enter_stubs(); }
int caml_convert_signal_number(int portable) { return mlc_system_signal(portable); }
int caml_rev_convert_signal_number(int number) { return (int)mlc_portable_signal(number); }
