/* What the primitives that call the operating system share. */
#ifndef MLC_SYSTEM_H
#define MLC_SYSTEM_H

#include "../values/values.h"

/* sys.c: raises Sys_error for errno, after `path` if that is a string. */
value mlc_system_error(value path);
value mlc_string_array(char *const *strings, int64_t count);
int mlc_flags_of_list(value list, const int *flags);

/* signal.c: between the system's numbers and the negative ones of Sys. */
int mlc_system_signal(int64_t number);
int64_t mlc_portable_signal(int number);
bool mlc_is_noted(int number); /* it has come, and its handler has not run yet */

/* channel.c. While this is set, a transfer that would wait with a signal noted raises MLC_STOPPED, which is no
 * exception. */
extern bool mlc_stops_at_signal;
#define MLC_STOPPED MLC_UNIT
value caml_ml_flush(value channel);
value caml_ml_output(value channel, value text, value start, value count);
value caml_ml_output_char(value channel, value code);
value caml_ml_pos_out(value channel);
value caml_ml_input(value channel, value bytes, value start, value wanted);
value caml_ml_input_char(value channel);
value mlc_input_line(value channel);

#endif
