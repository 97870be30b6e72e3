/* What the primitives that call the operating system share. */
#ifndef MLC_SYSTEM_H
#define MLC_SYSTEM_H

#include "../threads/threads.h"
#include "../values/values.h"

/* sys.c: raises Sys_error for errno, after `path` if that is a string. */
value mlc_system_error(value path);
value mlc_string_array(char *const *strings, int64_t count);
int mlc_flags_of_list(value list, const int *flags);
value mlc_processor_count(value unit);

/* signal.c: between the system's numbers and the negative ones of Sys. */
int mlc_system_signal(int64_t number);
int64_t mlc_portable_signal(int number);
bool mlc_is_noted(int number); /* it has come, and its handler has not run yet */
bool mlc_has_noted_signal(void);

/* channel.c. While this is set, a transfer that would wait with a signal noted raises MLC_STOPPED, which is no
 * exception. */
extern MLC_PER_THREAD bool mlc_stops_at_signal;
#define MLC_STOPPED MLC_UNIT
value caml_ml_flush(value channel);
value caml_ml_output(value channel, value text, value start, value count);
value caml_ml_output_char(value channel, value code);
value caml_ml_input(value channel, value bytes, value start, value wanted);
value caml_ml_input_char(value channel);
value mlc_input_line(value channel);
extern MLC_PER_THREAD int64_t mlc_bytes_taken; /* grows by what an output has taken before it waits */

/* A channel's lock is held, and it and a string are kept alive, from the first of these to the second. */
struct mlc_channel_use {
  struct channel *channel;
  value string, handle, link;
};
void mlc_take_channel(struct mlc_channel_use *use, value channel, value string);
value mlc_leave_channel(struct mlc_channel_use *use, value result);
int64_t mlc_input_bytes(struct mlc_channel_use *use, char *bytes, int64_t wanted); /* none after an exception */
value mlc_output_bytes(value channel, const char *bytes, int64_t count);

#endif
