/* Buffered channels. A transfer goes on after a short count or EINTR. After any other failure, what
 * was read is still waiting, and so is what was not written unless it never can be. */
#define _GNU_SOURCE
#include "../control/control.h"
#include "../heap/heap.h"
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
  struct mlc_lock lock;
  size_t flushers; /* threads that have found it in the list, and may be waiting for its lock */
};

/* The newest of the open output channels, under the shared lock. */
static struct channel *outputs;
static char no_buffer[1];

static inline struct channel *channel_of(value v) { return *(struct channel **)mlc_custom_data(v); }

static inline struct channel *take(struct mlc_channel_use *use, value v, value string) {
  use->channel = channel_of(v), use->string = string;
  if (MLC_HAS_THREADS) use->handle = v, mlc_hold(&use->string, 2), mlc_lock(&use->channel->lock);
  return use->channel;
}

static inline value leave(struct mlc_channel_use *use, value result) {
  if (MLC_HAS_THREADS) mlc_unlock(&use->channel->lock), mlc_state.roots = (uint64_t)use->link;
  return result;
}

void mlc_take_channel(struct mlc_channel_use *use, value v, value string) { take(use, v, string); }
value mlc_leave_channel(struct mlc_channel_use *use, value result) { return leave(use, result); }

static inline value locked(value (*operation)(struct channel *, value), value v, value number) {
  struct mlc_channel_use use;
  return leave(&use, operation(take(&use, v, MLC_UNIT), number));
}

static void forget(struct channel *channel) {
  if (!channel->is_output || channel->descriptor < 0) return;
  mlc_lock_shared();
  if (channel->earlier) channel->earlier->later = channel->later;
  *(channel->later ? &channel->later->earlier : &outputs) = channel->earlier;
  mlc_unlock_shared();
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
  if ((MLC_HAS_THREADS && channel->flushers) || (channel->is_output && channel->next > channel->buffer)) return;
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
  mlc_init_lock(&channel->lock);
  if (is_output) {
    mlc_lock_shared();
    channel->earlier = outputs, channel->later = NULL;
    if (outputs) outputs->later = channel;
    outputs = channel;
    mlc_unlock_shared();
  }
  value v = mlc_alloc_custom(&channel_ops, sizeof channel, BUFFER_SIZE);
  *(struct channel **)mlc_custom_data(v) = channel;
  return v;
}

value caml_ml_open_descriptor_in(value descriptor) { return open_channel(descriptor, false); }
value caml_ml_open_descriptor_out(value descriptor) { return open_channel(descriptor, true); }

MLC_PER_THREAD bool mlc_stops_at_signal;
MLC_PER_THREAD int64_t mlc_bytes_taken;

static bool is_stopped(void) {
  return mlc_stops_at_signal && MLC_LOAD(mlc_state.interrupt) && (!MLC_HAS_THREADS || mlc_has_noted_signal()) &&
         (errno = EINTR);
}

static value transfer_error(void) {
  if (errno == EINTR) return mlc_raise(MLC_STOPPED);
  if (errno == ENOMEM) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
  return errno == EAGAIN ? mlc_raise(MLC_EXCEPTION(Sys_blocked_io)) : mlc_system_error(MLC_NONE);
}

static value close_channel(struct channel *channel, value unit) {
  int descriptor = channel->descriptor;
  forget(channel);
  MLC_STORE(channel->descriptor, -1);
  drop_buffer(channel);
  if (descriptor >= 0) mlc_release_outside(BUFFER_SIZE - sizeof *channel);
  return descriptor < 0 || close(descriptor) == 0 || errno == EINTR ? unit : mlc_system_error(MLC_NONE);
}

value caml_ml_close_channel(value v) { return locked(close_channel, v, MLC_UNIT); }

value caml_channel_descriptor(value v) {
  int descriptor = MLC_LOAD(channel_of(v)->descriptor);
  return descriptor >= 0 ? mlc_of_int(descriptor) : (errno = EBADF, mlc_system_error(MLC_NONE));
}

static value size_of(struct channel *channel, value unit) {
  int descriptor = channel->descriptor;
  off_t here = lseek(descriptor, 0, SEEK_CUR), size = here < 0 ? -1 : lseek(descriptor, 0, SEEK_END);
  return size >= 0 && lseek(descriptor, here, SEEK_SET) == here ? mlc_of_int(size) : mlc_system_error(unit);
}

value caml_ml_channel_size(value v) { return locked(size_of, v, MLC_UNIT); }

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

/* Set on the way out of the program, where the roots are unknown, so that no other thread may collect. */
static MLC_PER_THREAD bool is_ending;

static ssize_t send_bytes(struct channel *channel, size_t count) {
  if (MLC_HAS_THREADS && is_ending) return write(channel->descriptor, channel->buffer, count);
  return MLC_WAITING(write(channel->descriptor, channel->buffer, count));
}

/* Writes at least one byte. */
static bool write_some(struct channel *channel) {
  size_t waiting = (size_t)(channel->next - channel->buffer), count = waiting;
  if (channel->descriptor < 0) return errno = EBADF, false;
  ssize_t written;
  while ((written = is_stopped() ? -1 : send_bytes(channel, count)) < 0) {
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

static value flush(struct channel *channel, value unit) { return drain(channel) ? unit : transfer_error(); }
value caml_ml_flush(value v) { return locked(flush, v, MLC_UNIT); }

/* A channel that another thread is using is passed over. */
void mlc_flush_all(void) {
  if (MLC_HAS_THREADS) is_ending = true;
  mlc_lock_shared();
  for (struct channel *channel = outputs; channel; channel = channel->earlier)
    if (mlc_try_lock(&channel->lock)) drain(channel), mlc_unlock(&channel->lock);
  mlc_unlock_shared();
}

value mlc_flush_quietly(value unit) { return mlc_flush_all(), unit; }

/* A channel that fails is passed over, unless it only would have blocked. */
#ifdef MLC_THREADS
value mlc_flush_channels(value unit) {
  struct mlc_vector all = {NULL, 0, 0};
  bool would_block = false;
  mlc_lock_shared();
  for (struct channel *channel = outputs; channel; channel = channel->earlier)
    MLC_ADD(channel->flushers, 1), mlc_push(&all, mlc_of_fields(channel));
  mlc_unlock_shared();
  for (size_t i = 0; i < all.count; i++) {
    struct channel *channel = (struct channel *)mlc_fields(all.items[i]);
    mlc_lock(&channel->lock);
    would_block = would_block || (!drain(channel) && errno == EAGAIN);
    mlc_unlock(&channel->lock);
    MLC_ADD(channel->flushers, -1);
  }
  free(all.items);
  return would_block ? mlc_raise(MLC_EXCEPTION(Sys_blocked_io)) : unit;
}
#else
value mlc_flush_channels(value unit) {
  for (struct channel *channel = outputs; channel; channel = channel->earlier)
    if (!drain(channel) && errno == EAGAIN) return transfer_error();
  return unit;
}
#endif

/* The text may move while a write waits. */
static value put(struct channel *channel, const value *text, int64_t start, int64_t count) {
  while (count >= channel->end - channel->next && count > 0) {
    int64_t room = channel->end - channel->next;
    memcpy(channel->next, mlc_bytes(*text) + start, (size_t)room);
    channel->next += room, start += room, count -= room, mlc_bytes_taken += room;
    if (!write_some(channel)) return transfer_error();
  }
  memcpy(channel->next, mlc_bytes(*text) + start, (size_t)count);
  channel->next += count;
  return channel->is_buffered ? MLC_UNIT : (mlc_bytes_taken += count, flush(channel, MLC_UNIT));
}

value caml_ml_output(value v, value text, value start, value count) {
  struct mlc_channel_use use;
  return leave(&use, put(take(&use, v, text), &use.string, mlc_to_int(start), mlc_to_int(count)));
}

value mlc_output_bytes(value v, const char *bytes, int64_t count) {
  struct mlc_channel_use use;
  return leave(&use, put(take(&use, v, MLC_UNIT), &(value){mlc_of_fields(bytes)}, 0, count));
}

static value put_char(struct channel *channel, value code) {
  if (channel->next == channel->end && !write_some(channel)) return transfer_error();
  *channel->next++ = (char)mlc_to_int(code);
  return channel->is_buffered ? MLC_UNIT : (mlc_bytes_taken++, flush(channel, MLC_UNIT));
}

static value position(struct channel *channel, value unit) {
  const char *at_offset = channel->is_output ? channel->buffer : channel->end;
  return (void)unit, mlc_of_int(channel->offset + (channel->next - at_offset));
}

static value seek_out(struct channel *channel, value target) {
  if (!drain(channel) || lseek(channel->descriptor, mlc_to_int(target), SEEK_SET) < 0) return transfer_error();
  channel->offset = mlc_to_int(target);
  return MLC_UNIT;
}

static value set_buffered(struct channel *channel, value buffered) {
  MLC_STORE(channel->is_buffered, mlc_to_int(buffered));
  return mlc_to_int(buffered) ? MLC_UNIT : flush(channel, MLC_UNIT);
}

value caml_ml_output_char(value v, value code) { return locked(put_char, v, code); }
value caml_ml_pos_out(value v) { return locked(position, v, MLC_UNIT); }
value caml_ml_seek_out(value v, value target) { return locked(seek_out, v, target); }
value caml_ml_is_buffered(value v) { return mlc_of_int(MLC_LOAD(channel_of(v)->is_buffered)); }
value caml_ml_set_buffered(value v, value buffered) { return locked(set_buffered, v, buffered); }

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
  size_t room = BUFFER_SIZE - waiting % BUFFER_SIZE;
  do count = is_stopped() ? -1 : MLC_WAITING(read(channel->descriptor, channel->buffer + waiting, room));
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

static value get_char(struct channel *channel, value unit) {
  int64_t count = available(channel);
  return (void)unit, count > 0 ? mlc_of_int((unsigned char)*channel->next++) : no_input(count);
}

static value get(struct channel *channel, const value *bytes, int64_t start, int64_t wanted) {
  int64_t count = wanted > 0 ? available(channel) : 0;
  if (count < 0) return transfer_error();
  if (count > wanted) count = wanted;
  memcpy(mlc_bytes(*bytes) + start, channel->next, (size_t)count);
  channel->next += count;
  return mlc_of_int(count);
}

value caml_ml_input(value v, value bytes, value start, value wanted) {
  struct mlc_channel_use use;
  return leave(&use, get(take(&use, v, bytes), &use.string, mlc_to_int(start), mlc_to_int(wanted)));
}

int64_t mlc_input_bytes(struct mlc_channel_use *use, char *bytes, int64_t wanted) {
  return mlc_to_int(get(use->channel, &(value){mlc_of_fields(bytes)}, 0, wanted));
}

/* Nothing is taken from the buffer until the whole line is there. */
static value get_line(struct channel *channel, value unit) {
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
  return (void)unit, line;
}

static value seek_in(struct channel *channel, value wanted) {
  int64_t target = mlc_to_int(wanted), behind = channel->offset - target;
  if (channel->descriptor >= 0 && behind >= 0 && behind <= channel->end - channel->buffer) {
    channel->next = channel->end - behind;
    return MLC_UNIT;
  }
  if (lseek(channel->descriptor, target, SEEK_SET) < 0) return mlc_system_error(MLC_NONE);
  channel->offset = target;
  channel->next = channel->end = channel->buffer;
  return MLC_UNIT;
}

value caml_ml_input_char(value v) { return locked(get_char, v, MLC_UNIT); }
value mlc_input_line(value v) { return locked(get_line, v, MLC_UNIT); }
value caml_ml_pos_in(value v) { return locked(position, v, MLC_UNIT); }
value caml_ml_seek_in(value v, value target) { return locked(seek_in, v, target); }
