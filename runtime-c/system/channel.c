/* Buffered channels. A transfer goes on after a short count or EINTR. After any other failure, what
 * was read is still waiting, and so is what was not written unless it never can be. */
#define _GNU_SOURCE
#include "../state.h"
#include "system.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/ioctl.h>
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
  char *buffer; /* larger than usual while a long line is waiting, and `no_buffer` once the channel is closed */
  size_t capacity;
};

/* The newest of the open output channels. */
static struct channel *outputs;
static char no_buffer[1];

static inline struct channel *channel_of(value v) { return *(struct channel **)mlc_custom_data(v); }

static void forget(struct channel *channel) {
  if (!channel->is_output || channel->descriptor < 0) return;
  if (channel->earlier) channel->earlier->later = channel->later;
  *(channel->later ? &channel->later->earlier : &outputs) = channel->earlier;
}

static void drop_buffer(struct channel *channel) {
  if (channel->buffer != no_buffer) free(channel->buffer);
  channel->next = channel->end = channel->buffer = no_buffer;
}

/* Keeps what is waiting, which must be at the start. */
static bool resize(struct channel *channel, size_t capacity) {
  size_t waiting = (size_t)(channel->end - channel->next);
  char *buffer = mlc_reallocate(channel->buffer, capacity);
  if (!buffer) return errno = ENOMEM, false;
  channel->next = channel->buffer = buffer, channel->end = buffer + waiting, channel->capacity = capacity;
  return true;
}

/* Unwritten output outlives its value, to be written at exit. */
static void finalize(value v) {
  struct channel *channel = channel_of(v);
  if (channel->is_output && channel->next > channel->buffer) return;
  forget(channel);
  drop_buffer(channel);
  free(channel);
}

static int64_t address(value v) { return mlc_of_fields(channel_of(v)); }
static int order(value a, value b) { return mlc_sign(address(a), address(b)); }
static const struct mlc_custom_ops channel_ops = {
    .name = "_chan", .finalize = finalize, .compare = order, .hash = address};

MLC_COLD static value open_channel(value descriptor, bool is_output) {
  struct channel *channel = mlc_reallocate(NULL, sizeof *channel);
  if (channel) *channel = (struct channel){.is_output = is_output, .is_buffered = true};
  if (!channel || !resize(channel, BUFFER_SIZE)) return free(channel), mlc_raise(MLC_EXCEPTION(Out_of_memory));
  channel->descriptor = (int)mlc_to_int(descriptor);
  if (is_output) channel->end += BUFFER_SIZE;
  channel->offset = lseek(channel->descriptor, 0, SEEK_CUR);
  if (is_output) {
    channel->earlier = outputs, channel->later = NULL;
    if (outputs) outputs->later = channel;
    outputs = channel;
  }
  value v = mlc_alloc_custom(&channel_ops, sizeof channel, BUFFER_SIZE);
  *(struct channel **)mlc_custom_data(v) = channel;
  return v;
}

value caml_ml_open_descriptor_in(value descriptor) { return open_channel(descriptor, false); }
value caml_ml_open_descriptor_out(value descriptor) { return open_channel(descriptor, true); }

bool mlc_stops_at_signal;

static bool is_stopped(void) { return mlc_stops_at_signal && mlc_state.interrupt && (errno = EINTR); }

static value transfer_error(void) {
  if (errno == EINTR) return mlc_raise(MLC_STOPPED);
  if (errno == ENOMEM) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
  return errno == EAGAIN ? mlc_raise(MLC_EXCEPTION(Sys_blocked_io)) : mlc_system_error(MLC_NONE);
}

value caml_ml_close_channel(value v) {
  struct channel *channel = channel_of(v);
  int descriptor = channel->descriptor;
  forget(channel);
  channel->descriptor = -1;
  drop_buffer(channel);
  if (descriptor >= 0) mlc_release_outside(BUFFER_SIZE - sizeof *channel);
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

/* The height of the channel's terminal, or -1. Every program that links OCaml's compiler-libs can reach this. */
value caml_terminfo_rows(value v) {
#ifdef TIOCGWINSZ
  struct winsize size;
  if (ioctl(channel_of(v)->descriptor, TIOCGWINSZ, &size) == 0) return mlc_of_int(size.ws_row);
#endif
  return (void)v, mlc_of_int(-1);
}

/* Text and binary mode are the same on these systems. */
value caml_ml_set_binary_mode(value v, value binary) { return (void)v, (void)binary, MLC_UNIT; }

/* Output */

/* Writes at least one byte. */
static bool write_some(struct channel *channel) {
  size_t waiting = (size_t)(channel->next - channel->buffer), count = waiting;
  if (channel->descriptor < 0) return errno = EBADF, false;
  ssize_t written;
  while ((written = is_stopped() ? -1 : write(channel->descriptor, channel->buffer, count)) < 0) {
    /* A pipe takes a short write whole or not at all. */
    if (errno == EAGAIN && count > 1) count = 1;
    else if (errno != EINTR || is_stopped()) break;
  }
  if (written < 0) {
    if (errno == EBADF || errno == EPIPE || errno == ECONNRESET) channel->next = channel->buffer;
    return false;
  }
  memmove(channel->buffer, channel->buffer + written, waiting - (size_t)written);
  channel->offset += written;
  channel->next -= written;
  return true;
}

static bool drain(struct channel *channel) {
  while (channel->next > channel->buffer)
    if (!write_some(channel)) return false;
  return true;
}

value caml_ml_flush(value v) { return drain(channel_of(v)) ? MLC_UNIT : transfer_error(); }

void mlc_flush_all(void) {
  for (struct channel *channel = outputs; channel; channel = channel->earlier) drain(channel);
}

value mlc_flush_quietly(value unit) { return mlc_flush_all(), unit; }

/* A channel that fails is passed over, unless it only would have blocked. */
value mlc_flush_channels(value unit) {
  for (struct channel *channel = outputs; channel; channel = channel->earlier)
    if (!drain(channel) && errno == EAGAIN) return transfer_error();
  return unit;
}

static value put(struct channel *channel, const char *bytes, int64_t count) {
  while (count >= channel->end - channel->next && count > 0) {
    int64_t room = channel->end - channel->next;
    memcpy(channel->next, bytes, (size_t)room);
    channel->next += room, bytes += room, count -= room;
    if (!write_some(channel)) return transfer_error();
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
  if (channel->next == channel->end && !write_some(channel)) return transfer_error();
  *channel->next++ = (char)mlc_to_int(code);
  return channel->is_buffered ? MLC_UNIT : caml_ml_flush(v);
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

/* Reads more after what is waiting. Gives the count: 0 at the end, -1 on an error. */
static int64_t read_more(struct channel *channel) {
  size_t waiting = (size_t)(channel->end - channel->next);
  if (channel->descriptor < 0) return errno = EBADF, -1;
  if (waiting == 0 && channel->capacity > BUFFER_SIZE && !resize(channel, BUFFER_SIZE)) return -1;
  /* With nothing waiting, what was read last stays until more comes, so that a seek can go back into it. */
  if (waiting > 0 && channel->next > channel->buffer) {
    channel->next = memmove(channel->buffer, channel->next, waiting);
    channel->end = channel->buffer + waiting;
  }
  if (waiting == channel->capacity && !resize(channel, 2 * waiting)) return -1;
  ssize_t count;
  do
    count =
        is_stopped() ? -1 : read(channel->descriptor, channel->buffer + waiting, BUFFER_SIZE - waiting % BUFFER_SIZE);
  while (count < 0 && errno == EINTR && !is_stopped());
  if (count > 0) {
    channel->next = channel->buffer, channel->end = channel->buffer + waiting + count;
    channel->offset += count;
  }
  return count;
}

/* The number of bytes waiting, after a read if there were none. */
static int64_t available(struct channel *channel) {
  return channel->next < channel->end ? channel->end - channel->next : read_more(channel);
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

/* Nothing is taken from the buffer until the whole line is there. */
value mlc_input_line(value v) {
  struct channel *channel = channel_of(v);
  const char *newline;
  for (int64_t seen = 0;
       !(newline = memchr(channel->next + seen, '\n', (size_t)(channel->end - channel->next - seen)));) {
    seen = channel->end - channel->next;
    int64_t count = read_more(channel);
    if (count < 0 || count + seen == 0) return no_input(count);
    if (count == 0) break;
  }
  int64_t length = (newline ? newline : channel->end) - channel->next;
  value line = mlc_try_alloc_string(length);
  if (!line) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
  memcpy(mlc_bytes(line), channel->next, (size_t)length);
  channel->next += length + (newline != NULL);
  return line;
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
