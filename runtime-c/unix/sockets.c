/* Unix: sockets. An `inet_addr` is a string of 4 or 16 bytes, and a path is known to fit. */
#define _GNU_SOURCE
#include "unix.h"

#ifndef __wasi__

#include <math.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

const int mlc_socket_domains[3] = {PF_UNIX, PF_INET, PF_INET6};
const int mlc_socket_types[4] = {SOCK_STREAM, SOCK_DGRAM, SOCK_RAW, SOCK_SEQPACKET};

#define PATH_START offsetof(struct sockaddr_un, sun_path)

void mlc_to_address(value sockaddr, struct mlc_socket_address *address) {
  value name = mlc_field(sockaddr, 0);
  size_t length = (size_t)mlc_string_length(name);
  memset(address, 0, sizeof *address);
  if (mlc_tag(sockaddr) == 0) {
    address->any.sa_family = AF_UNIX;
    memcpy((char *)&address->storage + PATH_START, mlc_bytes(name), length);
    address->length = (socklen_t)(PATH_START + length);
  } else if (length == sizeof(struct in6_addr)) {
    struct sockaddr_in6 wide = {.sin6_family = AF_INET6, .sin6_port = htons((uint16_t)mlc_int_field(sockaddr, 1))};
    memcpy(&wide.sin6_addr, mlc_bytes(name), sizeof wide.sin6_addr);
    memcpy(&address->storage, &wide, address->length = sizeof wide);
  } else {
    struct sockaddr_in narrow = {.sin_family = AF_INET, .sin_port = htons((uint16_t)mlc_int_field(sockaddr, 1))};
    memcpy(&narrow.sin_addr, mlc_bytes(name), sizeof narrow.sin_addr);
    memcpy(&address->storage, &narrow, address->length = sizeof narrow);
  }
}

static value internet_address(const void *host, int64_t size, uint16_t port) {
  return mlc_block(1, 2, (value[]){mlc_copy_bytes(host, size), mlc_of_int(ntohs(port))});
}

/* A socket with no name has the empty path. An abstract name starts with a zero byte, and may hold more. */
value mlc_of_address(const struct sockaddr *address, socklen_t length) {
  if (length < sizeof address->sa_family || address->sa_family == AF_UNIX) {
    const char *path = (const char *)address + PATH_START;
    size_t size = length > PATH_START ? length - PATH_START : 0;
    return mlc_some(mlc_copy_bytes(path, (int64_t)(size && *path ? strnlen(path, size) : size)));
  }
  const struct sockaddr_in *narrow = (const void *)address;
  const struct sockaddr_in6 *wide = (const void *)address;
  if (address->sa_family == AF_INET) return internet_address(&narrow->sin_addr, 4, narrow->sin_port);
  return address->sa_family == AF_INET6 ? internet_address(&wide->sin6_addr, 16, wide->sin6_port) : 0;
}

#define UNKNOWN_ADDRESS {.length = sizeof(struct sockaddr_storage)}

static value with_address(int64_t result, const struct mlc_socket_address *address) {
  if (result < 0) return failed();
  value sockaddr = mlc_of_address(&address->any, address->length);
  return sockaddr ? done(mlc_pair(mlc_of_int(result), sockaddr)) : mlc_unix_failed(EAFNOSUPPORT);
}

static int closing(value cloexec) { return c_int(cloexec) ? SOCK_CLOEXEC : 0; }

value mlc_unix_socket(value cloexec, value domain, value type, value protocol) {
  return counted(
      socket(mlc_socket_domains[c_int(domain)], mlc_socket_types[c_int(type)] | closing(cloexec), c_int(protocol)));
}

value mlc_unix_socketpair(value cloexec, value domain, value type, value protocol) {
  int ends[2], flagged = mlc_socket_types[c_int(type)] | closing(cloexec);
  if (socketpair(mlc_socket_domains[c_int(domain)], flagged, c_int(protocol), ends) < 0) return failed();
  return done(mlc_pair(mlc_of_int(ends[0]), mlc_of_int(ends[1])));
}

value mlc_unix_accept(value cloexec, value socket) {
  struct mlc_socket_address peer = UNKNOWN_ADDRESS;
  int accepted = MLC_WAITING(accept4(c_int(socket), &peer.any, &peer.length, closing(cloexec)));
  value outcome = with_address(accepted, &peer);
  if (accepted >= 0 && mlc_tag(outcome) != 0) close(accepted);
  return outcome;
}

value mlc_unix_bind(value socket, value sockaddr) {
  struct mlc_socket_address address;
  mlc_to_address(sockaddr, &address);
  return counted(bind(c_int(socket), &address.any, address.length));
}

value mlc_unix_connect(value socket, value sockaddr) {
  struct mlc_socket_address address;
  mlc_to_address(sockaddr, &address);
  return counted(MLC_WAITING(connect(c_int(socket), &address.any, address.length)));
}

value mlc_unix_listen(value socket, value backlog) { return counted(listen(c_int(socket), c_int(backlog))); }

value mlc_unix_shutdown(value socket, value command) {
  return counted(shutdown(c_int(socket), (int[]){SHUT_RD, SHUT_WR, SHUT_RDWR}[c_int(command)]));
}

value mlc_unix_socket_name(value socket, value of_peer) {
  struct mlc_socket_address address = UNKNOWN_ADDRESS;
  int result = c_int(of_peer) ? getpeername(c_int(socket), &address.any, &address.length)
                              : getsockname(c_int(socket), &address.any, &address.length);
  return with_address(result, &address);
}

static int message_flags(value list) { return mlc_flags_of_list(list, (int[]){MSG_OOB, MSG_DONTROUTE, MSG_PEEK}); }

static ssize_t receive(value socket, value bytes, value start, value count, int flags,
                       struct mlc_socket_address *from) {
  struct mlc_loan loan;
  mlc_lend(&loan, bytes, mlc_to_int(start), 0);
  ssize_t got = MLC_WAITING(
      recvfrom(c_int(socket), loan.bytes, c_size(count), flags, from ? &from->any : NULL, from ? &from->length : NULL));
  return mlc_end_loan(&loan, got), got;
}

value mlc_unix_recv(value socket, value bytes, value start, value count, value flags) {
  return counted(receive(socket, bytes, start, count, message_flags(flags), NULL));
}

value mlc_unix_recvfrom(value socket, value bytes, value start, value count, value flags) {
  struct mlc_socket_address sender = UNKNOWN_ADDRESS;
  return with_address(receive(socket, bytes, start, count, message_flags(flags), &sender), &sender);
}

/* `target` is an optional address. */
value mlc_unix_send(value socket, value bytes, value start, value count, value flags, value target) {
  struct mlc_socket_address address = {.length = 0};
  if (!mlc_is_int(target)) mlc_to_address(mlc_field(target, 0), &address);
  const struct sockaddr *to = address.length ? &address.any : NULL;
  int all = message_flags(flags);
  struct mlc_loan loan;
  mlc_lend(&loan, bytes, mlc_to_int(start), mlc_to_int(count));
  ssize_t sent = MLC_WAITING(sendto(c_int(socket), loan.bytes, c_size(count), all, to, address.length));
  return mlc_end_loan(&loan, 0), counted(sent);
}

/* Options. A `Unix.socket_option` is a constructor of one of four types, under a tag that tells which. */

enum { BOOLEAN, INTEGER, LINGERING, DURATION };

struct option {
  int level, name;
};

static struct option option_of(value option) {
  static const struct option options[][10] = {
      [BOOLEAN] = {{SOL_SOCKET, SO_DEBUG}, {SOL_SOCKET, SO_BROADCAST}, {SOL_SOCKET, SO_REUSEADDR},
                   {SOL_SOCKET, SO_KEEPALIVE}, {SOL_SOCKET, SO_DONTROUTE}, {SOL_SOCKET, SO_OOBINLINE},
                   {SOL_SOCKET, SO_ACCEPTCONN}, {IPPROTO_TCP, TCP_NODELAY}, {IPPROTO_IPV6, IPV6_V6ONLY},
                   {SOL_SOCKET, SO_REUSEPORT}},
      [INTEGER] = {{SOL_SOCKET, SO_SNDBUF}, {SOL_SOCKET, SO_RCVBUF}, {SOL_SOCKET, SO_ERROR},
                   {SOL_SOCKET, SO_TYPE}, {SOL_SOCKET, SO_RCVLOWAT}, {SOL_SOCKET, SO_SNDLOWAT}},
      [LINGERING] = {{SOL_SOCKET, SO_LINGER}},
      [DURATION] = {{SOL_SOCKET, SO_RCVTIMEO}, {SOL_SOCKET, SO_SNDTIMEO}}};
  return options[mlc_tag(option)][mlc_int_field(option, 0)];
}

union setting {
  int number;
  struct linger linger;
  struct timeval time;
};
static const socklen_t sizes[] = {sizeof(int), sizeof(int), sizeof(struct linger), sizeof(struct timeval)};

value mlc_unix_get_option(value socket, value option) {
  union setting setting;
  socklen_t size = sizes[mlc_tag(option)];
  if (getsockopt(c_int(socket), option_of(option).level, option_of(option).name, &setting, &size) < 0) return failed();
  switch (mlc_tag(option)) {
  case BOOLEAN: return done(mlc_of_int(setting.number != 0));
  case INTEGER: return done(mlc_of_int(setting.number));
  case LINGERING: return done(setting.linger.l_onoff ? mlc_some(mlc_of_int(setting.linger.l_linger)) : MLC_NONE);
  default: return done(mlc_box_double((double)setting.time.tv_sec + (double)setting.time.tv_usec / 1e6));
  }
}

value mlc_unix_set_option(value socket, value option, value wanted) {
  union setting setting = {.time = {0, 0}};
  if (mlc_tag(option) == DURATION) {
    double seconds = fmax(fmin(mlc_double(wanted), INT32_MAX), INT32_MIN);
    setting.time = (struct timeval){(time_t)seconds, (long)(1e6 * (seconds - trunc(seconds)))};
  } else if (mlc_tag(option) != LINGERING) {
    setting.number = c_int(wanted);
  } else if (!mlc_is_int(wanted)) {
    setting.linger = (struct linger){1, c_int(mlc_field(wanted, 0))};
  }
  return counted(
      setsockopt(c_int(socket), option_of(option).level, option_of(option).name, &setting, sizes[mlc_tag(option)]));
}

value mlc_unix_socket_error(value socket) {
  int code;
  if (getsockopt(c_int(socket), SOL_SOCKET, SO_ERROR, &code, &(socklen_t){sizeof code}) < 0) return failed();
  return done(code ? mlc_some(mlc_unix_error(code)) : MLC_NONE);
}

#endif
