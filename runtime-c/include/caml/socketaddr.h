/* The addresses of Unix's sockets. */
#ifndef CAML_SOCKETADDR_H
#define CAML_SOCKETADDR_H

#include "mlvalues.h"

#include <arpa/inet.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>

union sock_addr_union {
  struct sockaddr s_gen;
  struct sockaddr_un s_unix;
  struct sockaddr_in s_inet;
  struct sockaddr_in6 s_inet6;
};
typedef socklen_t socklen_param_type;

#define GET_INET_ADDR(v) (*(struct in_addr *)Bp_val(v))
#define GET_INET6_ADDR(v) (*(struct in6_addr *)Bp_val(v))

CAMLextern void caml_unix_get_sockaddr(value sockaddr, union sock_addr_union *address, socklen_t *length);
/* `socket` is closed if the address is of an unknown family, unless it is -1. */
CAMLextern value caml_unix_alloc_sockaddr(union sock_addr_union *address, socklen_t length, int socket);
CAMLextern value caml_unix_alloc_inet_addr(struct in_addr *address);
CAMLextern value caml_unix_alloc_inet6_addr(struct in6_addr *address);

#define get_sockaddr caml_unix_get_sockaddr
#define alloc_sockaddr caml_unix_alloc_sockaddr
#define alloc_inet_addr caml_unix_alloc_inet_addr
#define alloc_inet6_addr caml_unix_alloc_inet6_addr

#endif
