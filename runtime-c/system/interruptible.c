/* The transfers on a channel, for a program that handles signals. Each stops when one comes, runs its handler, and
 * then goes on. compiler/ir/foreign.rs has the list. */
#include "../control/control.h"
#include "system.h"

enum { CHANNEL, BYTES, LINK };

static void begin(value *held) {
  mlc_hold(held, LINK);
  mlc_stops_at_signal = true;
}

/* Whether the transfer was stopped, and is to go on. */
static bool resumes(value *held) {
  mlc_stops_at_signal = false;
  bool was_stopped = mlc_state.exception == MLC_STOPPED;
  if (was_stopped) mlc_state.exception = 0, mlc_interrupt();
  if (was_stopped && !mlc_state.exception) return mlc_stops_at_signal = true;
  mlc_state.roots = (uint64_t)held[LINK];
  return false;
}

/* For a transfer that has done nothing if it was stopped, or that takes up where it was. */
static inline value repeat(value (*transfer)(value), value channel) {
  value held[LINK + 1] = {channel, MLC_UNIT}, result;
  begin(held);
  do result = transfer(held[CHANNEL]);
  while (resumes(held));
  return result;
}

value mlc_interruptible_flush(value channel) { return repeat(caml_ml_flush, channel); }
value mlc_interruptible_input_char(value channel) { return repeat(caml_ml_input_char, channel); }
value mlc_interruptible_input_line(value channel) { return repeat(mlc_input_line, channel); }

value mlc_interruptible_input(value channel, value bytes, value start, value wanted) {
  value held[LINK + 1] = {channel, bytes}, result;
  begin(held);
  do result = caml_ml_input(held[CHANNEL], held[BYTES], start, wanted);
  while (resumes(held));
  return result;
}

value mlc_interruptible_output(value channel, value text, value start, value count) {
  value held[LINK + 1] = {channel, text};
  int64_t done = 0;
  begin(held);
  do {
    int64_t before = mlc_bytes_taken;
    caml_ml_output(held[CHANNEL], held[BYTES], mlc_of_int(mlc_to_int(start) + done),
                   mlc_of_int(mlc_to_int(count) - done));
    done += mlc_bytes_taken - before;
  } while (resumes(held));
  return MLC_UNIT;
}

value mlc_interruptible_output_char(value channel, value code) {
  value held[LINK + 1] = {channel, MLC_UNIT};
  bool is_taken = false;
  begin(held);
  do {
    int64_t before = mlc_bytes_taken;
    is_taken ? caml_ml_flush(held[CHANNEL]) : caml_ml_output_char(held[CHANNEL], code);
    is_taken |= mlc_bytes_taken != before;
  } while (resumes(held));
  return MLC_UNIT;
}
