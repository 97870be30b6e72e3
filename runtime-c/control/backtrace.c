/* The backtrace of the latest exception, as numbers of entries in the table of compiler/codegen/sites.rs. */
#include "../heap/heap.h"
#include "../values/values.h"

enum { MOST_SLOTS = 1024 };

struct mlc_site {
  uint32_t caller; /* its number, from one */
  uint32_t is_raise, line, start, end, end_line, end_column;
  uint32_t file, definition; /* in bytes from the table's start */
};
extern const struct mlc_site mlc_sites[] __attribute__((weak));

static uint32_t slots[MOST_SLOTS];
static int64_t count;
/* After `raise_notrace`, the calls that its exception passes are not added. */
static bool is_recording, is_stopped;

/* Compiled code calls this on any stack, so it calls nothing. */
void mlc_trace(value exception, int64_t event) {
  int64_t step = event % MLC_TRACE_STEPS;
  if (step != MLC_TRACE_GOES_ON) is_stopped = step == MLC_TRACE_STOPS;
  if (!is_recording || is_stopped) return;
  if (step == MLC_TRACE_STARTS || exception != mlc_mutator.traced) count = 0;
  mlc_mutator.traced = exception;
  for (uint32_t site = (uint32_t)(event / MLC_TRACE_STEPS); site && count < MOST_SLOTS;
       site = mlc_sites[site - 1].caller)
    slots[count++] = site;
}

value mlc_trace_switch(value is_on) {
  is_recording = mlc_to_int(is_on);
  count = 0, mlc_mutator.traced = 0;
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
  mlc_mutator.traced = exception;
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
