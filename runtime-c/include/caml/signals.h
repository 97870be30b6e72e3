/* Blocking sections, and what is waiting to interrupt the program. */
#ifndef CAML_SIGNALS_H
#define CAML_SIGNALS_H

#include "mlvalues.h"

CAMLextern void caml_enter_blocking_section(void);
CAMLextern void caml_enter_blocking_section_no_pending(void);
CAMLextern void caml_leave_blocking_section(void);
CAMLextern int caml_check_pending_actions(void);
CAMLextern void caml_process_pending_actions(void);
CAMLextern value caml_process_pending_actions_exn(void);
CAMLextern caml_result caml_process_pending_actions_res(void);
CAMLextern int caml_convert_signal_number(int portable);
CAMLextern int caml_rev_convert_signal_number(int number);

#endif
