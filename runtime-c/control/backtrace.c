/* The backtrace of the latest exception. */
#include "../state.h"
#include "../values/values.h"
#include "sites.h"

enum { MOST_SLOTS = 1024 };

static MLC_PER_THREAD uint32_t slots[MOST_SLOTS];
static MLC_PER_THREAD int64_t count;
static bool is_recording;
/* After `raise_notrace`, the calls that its exception passes are not added. */
static MLC_PER_THREAD bool is_stopped;

/* Compiled code calls this on any stack, so it calls nothing. */
void mlc_trace(value exception, int64_t event) {
  int64_t step = event % MLC_TRACE_STEPS;
  if (step != MLC_TRACE_GOES_ON) is_stopped = step == MLC_TRACE_STOPS;
  if (!MLC_LOAD(is_recording) || is_stopped) return;
  if (step == MLC_TRACE_STARTS || exception != mlc_state.traced) count = 0;
  mlc_state.traced = exception;
  for (uint32_t site = (uint32_t)(event / MLC_TRACE_STEPS); site && count < MOST_SLOTS;
       site = mlc_sites[site - 1].caller)
    slots[count++] = site;
}

value mlc_trace_switch(value is_on) {
  MLC_STORE(is_recording, mlc_to_int(is_on));
  count = 0, mlc_state.traced = 0;
  return MLC_UNIT;
}

/* The same, from a program that asks for backtraces itself. See compiler/ir/foreign.rs. */
value mlc_trace_record(value is_on) { return mlc_trace_switch(is_on); }

value mlc_trace_get(value unit) {
  value array = mlc_alloc(count, 0);
  for (int64_t i = 0; i < count; i++) mlc_fields(array)[i] = mlc_of_int(slots[i]);
  return (void)unit, array;
}

value mlc_trace_restore(value exception, value array) {
  count = mlc_words(array) < MOST_SLOTS ? mlc_words(array) : MOST_SLOTS;
  for (int64_t i = 0; i < count; i++) slots[i] = (uint32_t)mlc_int_field(array, i);
  mlc_state.traced = exception;
  return MLC_UNIT;
}

/* As a `CamlinternalTrace.slot`. */
value mlc_trace_slot(value number) {
  const struct mlc_site *site = mlc_sites + mlc_to_int(number) - 1;
  const char *texts = (const char *)mlc_sites;
  value place[] = {mlc_copy_string(texts + site->file), mlc_of_int(site->line),     mlc_of_int(site->start),
                   mlc_of_int(site->end),               mlc_of_int(site->end_line), mlc_of_int(site->end_column)};
  return mlc_block(
      0, 3, (value[]){mlc_of_int(site->is_raise), mlc_copy_string(texts + site->definition), mlc_block(0, 6, place)});
}
