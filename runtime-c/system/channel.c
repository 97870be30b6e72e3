/* Buffered channels. A transfer goes on after a short count or EINTR. */
#define _GNU_SOURCE
#include "system.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { BUFFER_SIZE = 65536 };

/* Input waits from `next` to `end`, and `offset` is the file's position at `end`. Output waits
 * before `next`, and `offset` is the position of the buffer's start. A closed channel has no
 * input waiting and no room for output, so only the slow paths look at `descriptor`. */
struct channel {
  int descriptor;
  bool is_output, is_buffered;
  char *next, *end;
  int64_t offset;
  struct channel *earlier, *later;
  char buffer[BUFFER_SIZE];
};

/* The newest of the open output channels. */
static struct channel *outputs;

static inline struct channel *channel_of(value v) { return *(struct channel **)mlc_custom_data(v); }

static void forget(struct channel *channel) {
  if (!channel->is_output || channel->descriptor < 0) return;
  if (channel->earlier) channel->earlier->later = channel->later;
  *(channel->later ? &channel->later->earlier : &outputs) = channel->earlier;
}

/* Unwritten output outlives its value, to be written at exit. */
static void finalize(value v) {
  struct channel *channel = channel_of(v);
  if (channel->is_output && channel->next > channel->buffer) return;
  forget(channel);
  free(channel);
}

static int64_t address(value v) { return mlc_of_fields(channel_of(v)); }
static int order(value a, value b, bool total) { return (void)total, mlc_sign(address(a), address(b)); }
static const struct mlc_custom_ops channel_ops = {"_chan", order, address, finalize};

static value open_channel(value descriptor, bool is_output) {
  struct channel *channel = malloc(sizeof *channel);
  if (!channel) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
  channel->descriptor = (int)mlc_to_int(descriptor);
  channel->is_output = is_output;
  channel->is_buffered = true;
  channel->next = channel->buffer;
  channel->end = channel->buffer + (is_output ? BUFFER_SIZE : 0);
  channel->offset = lseek(channel->descriptor, 0, SEEK_CUR);
  if (is_output) {
    channel->earlier = outputs, channel->later = NULL;
    if (outputs) outputs->later = channel;
    outputs = channel;
  }
  value v = mlc_alloc_custom(&channel_ops, sizeof channel, sizeof *channel);
  *(struct channel **)mlc_custom_data(v) = channel;
  return v;
}

value caml_ml_open_descriptor_in(value descriptor) { return open_channel(descriptor, false); }
value caml_ml_open_descriptor_out(value descriptor) { return open_channel(descriptor, true); }

static value transfer_error(void) {
  return errno == EAGAIN ? mlc_raise(MLC_EXCEPTION(Sys_blocked_io)) : mlc_system_error(MLC_NONE);
}

value caml_ml_close_channel(value v) {
  struct channel *channel = channel_of(v);
  int descriptor = channel->descriptor;
  forget(channel);
  channel->descriptor = -1;
  channel->next = channel->end = channel->buffer;
  return descriptor < 0 || close(descriptor) == 0 || errno == EINTR ? MLC_UNIT : mlc_system_error(MLC_NONE);
}

value caml_channel_descriptor(value v) {
  int descriptor = channel_of(v)->descriptor;
  return descriptor >= 0 ? mlc_of_int(descriptor) : (errno = EBADF, mlc_system_error(MLC_NONE));
}

value caml_ml_channel_size(value v) {
  int descriptor = channel_of(v)->descriptor;
  off_t here = lseek(descriptor, 0, SEEK_CUR), size = here < 0 ? -1 : lseek(descriptor, 0, SEEK_END);
  return size >= 0 && lseek(descriptor, here, SEEK_SET) == here ? mlc_of_int(size) : mlc_system_error(MLC_NONE);
}

value caml_sys_isatty(value v) { return mlc_of_int(isatty(channel_of(v)->descriptor) == 1); }

/* Text and binary mode are the same on these systems. */
value caml_ml_set_binary_mode(value v, value binary) { return (void)v, (void)binary, MLC_UNIT; }

/* Output */

/* Keeps what could not be written. */
static bool drain(struct channel *channel) {
  char *from = channel->buffer;
  if (channel->descriptor < 0) return errno = EBADF, false;
  while (from < channel->next) {
    ssize_t written = write(channel->descriptor, from, (size_t)(channel->next - from));
    if (written < 0 && errno != EINTR) break;
    if (written > 0) from += written;
  }
  int64_t left = channel->next - from;
  memmove(channel->buffer, from, (size_t)left);
  channel->offset += from - channel->buffer;
  channel->next = channel->buffer + left;
  return left == 0;
}

value caml_ml_flush(value v) {
  return channel_of(v)->descriptor < 0 || drain(channel_of(v)) ? MLC_UNIT : transfer_error();
}

void mlc_flush_all(void) {
  for (struct channel *channel = outputs; channel; channel = channel->earlier) drain(channel);
}

value mlc_flush_channels(value unit) { return mlc_flush_all(), unit; }

static value put(struct channel *channel, const char *bytes, int64_t count) {
  while (count > channel->end - channel->next) {
    int64_t room = channel->end - channel->next;
    memcpy(channel->next, bytes, (size_t)room);
    channel->next += room, bytes += room, count -= room;
    if (!drain(channel)) return transfer_error();
  }
  memcpy(channel->next, bytes, (size_t)count);
  channel->next += count;
  return channel->is_buffered || drain(channel) ? MLC_UNIT : transfer_error();
}

value caml_ml_output(value v, value text, value start, value count) {
  return put(channel_of(v), mlc_bytes(text) + mlc_to_int(start), mlc_to_int(count));
}

value caml_ml_output_char(value v, value code) {
  struct channel *channel = channel_of(v);
  char byte = (char)mlc_to_int(code);
  if (channel->next == channel->end || !channel->is_buffered) return put(channel, &byte, 1);
  *channel->next++ = byte;
  return MLC_UNIT;
}

value caml_ml_pos_out(value v) {
  return mlc_of_int(channel_of(v)->offset + (channel_of(v)->next - channel_of(v)->buffer));
}

value caml_ml_seek_out(value v, value position) {
  struct channel *channel = channel_of(v);
  if (!drain(channel) || lseek(channel->descriptor, mlc_to_int(position), SEEK_SET) < 0) return transfer_error();
  channel->offset = mlc_to_int(position);
  return MLC_UNIT;
}

value caml_ml_is_buffered(value v) { return mlc_of_int(channel_of(v)->is_buffered); }

value caml_ml_set_buffered(value v, value buffered) {
  channel_of(v)->is_buffered = mlc_to_int(buffered);
  return mlc_to_int(buffered) ? MLC_UNIT : caml_ml_flush(v);
}

/* Input */

/* The number of bytes waiting, after a read if there were none: 0 at the end, -1 on an error. */
static int64_t available(struct channel *channel) {
  if (channel->next < channel->end) return channel->end - channel->next;
  ssize_t count;
  do count = read(channel->descriptor, channel->buffer, BUFFER_SIZE);
  while (count < 0 && errno == EINTR);
  if (count > 0) channel->next = channel->buffer, channel->end = channel->buffer + count, channel->offset += count;
  return count;
}

static value no_input(int64_t count) { return count < 0 ? transfer_error() : mlc_raise(MLC_EXCEPTION(End_of_file)); }

value caml_ml_input_char(value v) {
  struct channel *channel = channel_of(v);
  int64_t count = available(channel);
  return count > 0 ? mlc_of_int((unsigned char)*channel->next++) : no_input(count);
}

value caml_ml_input(value v, value bytes, value start, value wanted) {
  struct channel *channel = channel_of(v);
  int64_t count = mlc_to_int(wanted) > 0 ? available(channel) : 0;
  if (count < 0) return transfer_error();
  if (count > mlc_to_int(wanted)) count = mlc_to_int(wanted);
  memcpy(mlc_bytes(bytes) + mlc_to_int(start), channel->next, (size_t)count);
  channel->next += count;
  return mlc_of_int(count);
}

/* A line that is not all in the buffer is gathered outside the heap. */
static value input_long_line(struct channel *channel) {
  char *line = NULL;
  int64_t length = 0, capacity = 0, count;
  while ((count = available(channel)) > 0) {
    const char *newline = memchr(channel->next, '\n', (size_t)count);
    if (newline) count = newline - channel->next;
    if (length + count >= capacity) {
      char *larger = realloc(line, (size_t)(capacity = 2 * (length + count) + 1));
      if (!larger) return free(line), mlc_raise(MLC_EXCEPTION(Out_of_memory));
      line = larger;
    }
    memcpy(line + length, channel->next, (size_t)count);
    length += count;
    channel->next += count + (newline != NULL);
    if (newline) break;
  }
  value result = count >= 0 && line ? mlc_copy_bytes(line, length) : no_input(count);
  free(line);
  return result;
}

value mlc_input_line(value v) {
  struct channel *channel = channel_of(v);
  char *start = channel->next, *newline = memchr(start, '\n', (size_t)(channel->end - start));
  if (!newline) return input_long_line(channel);
  channel->next = newline + 1;
  return mlc_copy_bytes(start, newline - start);
}

value caml_ml_pos_in(value v) { return mlc_of_int(channel_of(v)->offset - (channel_of(v)->end - channel_of(v)->next)); }

value caml_ml_seek_in(value v, value position) {
  struct channel *channel = channel_of(v);
  int64_t target = mlc_to_int(position), behind = channel->offset - target;
  if (channel->descriptor >= 0 && behind >= 0 && behind <= channel->end - channel->buffer) {
    channel->next = channel->end - behind;
    return MLC_UNIT;
  }
  if (lseek(channel->descriptor, target, SEEK_SET) < 0) return mlc_system_error(MLC_NONE);
  channel->offset = target;
  channel->next = channel->end = channel->buffer;
  return MLC_UNIT;
}
