/* Other names for a blocking section, and threads that C has started. */
#ifndef CAML_THREADS_H
#define CAML_THREADS_H

#include "signals.h"

#define caml_release_runtime_system caml_enter_blocking_section
#define caml_acquire_runtime_system caml_leave_blocking_section

/* Between these, a thread may acquire the runtime and call back. Each gives 1 if it succeeds. */
CAMLextern int caml_c_thread_register(void);
CAMLextern int caml_c_thread_unregister(void);

#endif
