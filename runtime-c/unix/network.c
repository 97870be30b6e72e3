/* Unix: addresses as text, and the databases of hosts, protocols and services. A lookup raises Not_found itself. */
#define _GNU_SOURCE
#include "unix.h"

#include <arpa/inet.h>

static int family_of(value host) { return mlc_string_length(host) == 16 ? AF_INET6 : AF_INET; }

value mlc_unix_parse_host(value text) {
  char bytes[16];
  if (inet_pton(AF_INET, c_path(text), bytes) > 0) return mlc_copy_bytes(bytes, 4);
  return inet_pton(AF_INET6, c_path(text), bytes) > 0 ? mlc_copy_bytes(bytes, 16) : mlc_fail("inet_addr_of_string");
}

value mlc_unix_show_host(value host) {
  char text[64];
  return inet_ntop(family_of(host), mlc_bytes(host), text, sizeof text) ? done(mlc_copy_string(text)) : failed();
}

#ifndef __wasi__

#include <netdb.h>

static value not_found(void) { return mlc_raise(MLC_EXCEPTION(Not_found)); }
static value domain_of(int family) { return place_in(mlc_socket_domains, MLC_COUNT(mlc_socket_domains), family, 0); }

static value host_entry(const struct hostent *host) {
  if (!host) return not_found();
  int64_t count = 0;
  while (host->h_addr_list[count]) count++;
  value addresses = mlc_alloc(count, 0);
  for (int64_t i = 0; i < count; i++) mlc_fields(addresses)[i] = mlc_copy_bytes(host->h_addr_list[i], host->h_length);
  value fields[] = {mlc_copy_string(host->h_name), strings_of(host->h_aliases), domain_of(host->h_addrtype), addresses};
  return done(mlc_block(0, MLC_COUNT(fields), fields));
}

/* By name, or by an address of this family. */
static value find_host(value key, int family) {
  struct hostent entry, *found = NULL;
  struct mlc_loan loan;
  char room[32 << 10];
  socklen_t length = (socklen_t)mlc_string_length(key);
  int reason;
  mlc_lend_all(&loan, key);
  (void)MLC_WAITING(family == AF_UNSPEC
                        ? gethostbyname_r(loan.bytes, &entry, room, sizeof room, &found, &reason)
                        : gethostbyaddr_r(loan.bytes, length, family, &entry, room, sizeof room, &found, &reason));
  return mlc_end_loan(&loan, 0), host_entry(found);
}

value mlc_unix_gethostbyname(value name) { return mlc_is_c_string(name) ? find_host(name, AF_UNSPEC) : not_found(); }
value mlc_unix_gethostbyaddr(value host) { return find_host(host, family_of(host)); }

static value find_protocol(value key) {
  const struct protoent *found = is_name(key) ? getprotobyname(name_of(key)) : getprotobynumber(number_of(key));
  if (!found) return not_found();
  return done(mlc_block(
      0, 3, (value[]){mlc_copy_string(found->p_name), strings_of(found->p_aliases), mlc_of_int(found->p_proto)}));
}

static value find_service(value key, value protocol) {
  const struct servent *found = is_name(key) ? getservbyname(name_of(key), c_path(protocol))
                                             : getservbyport(htons((uint16_t)number_of(key)), c_path(protocol));
  if (!found) return not_found();
  value fields[] = {mlc_copy_string(found->s_name), strings_of(found->s_aliases),
                    mlc_of_int(ntohs((uint16_t)found->s_port)), mlc_copy_string(found->s_proto)};
  return done(mlc_block(0, MLC_COUNT(fields), fields));
}

/* The C library has one place for each answer. */
value mlc_unix_find_protocol(value key) { return MLC_LOCKED(find_protocol(key)); }
value mlc_unix_find_service(value key, value protocol) { return MLC_LOCKED(find_service(key, protocol)); }

static struct addrinfo hints_of(value options) {
  struct addrinfo hints = {.ai_family = PF_UNSPEC};
  for (; !mlc_is_int(options); options = mlc_field(options, 1)) {
    value option = mlc_field(options, 0);
    if (mlc_is_int(option)) hints.ai_flags |= (int[]){AI_NUMERICHOST, AI_CANONNAME, AI_PASSIVE}[c_int(option)];
    else if (mlc_tag(option) == 0) hints.ai_family = mlc_socket_domains[mlc_int_field(option, 0)];
    else if (mlc_tag(option) == 1) hints.ai_socktype = mlc_socket_types[mlc_int_field(option, 0)];
    else hints.ai_protocol = c_int(mlc_field(option, 0));
  }
  return hints;
}

static const char *unless_empty(const char *text) { return *text ? text : NULL; }

/* Gives the answers with the last first, and none for a failure. */
value mlc_unix_getaddrinfo(value host, value service, value options) {
  struct addrinfo hints = hints_of(options), *all;
  value list = MLC_NONE;
  if (!mlc_is_c_string(host) || !mlc_is_c_string(service)) return done(list);
  struct mlc_loan name, port;
  mlc_lend_all(&name, host), mlc_lend_all(&port, service);
  int error = MLC_WAITING(getaddrinfo(unless_empty(name.bytes), unless_empty(port.bytes), &hints, &all));
  mlc_end_loan(&port, 0), mlc_end_loan(&name, 0);
  if (error) return done(list);
  for (const struct addrinfo *one = all; one; one = one->ai_next) {
    value fields[] = {domain_of(one->ai_family),
                      place_in(mlc_socket_types, MLC_COUNT(mlc_socket_types), one->ai_socktype, 0),
                      mlc_of_int(one->ai_protocol), mlc_of_address(one->ai_addr, one->ai_addrlen),
                      mlc_copy_string(one->ai_canonname ? one->ai_canonname : "")};
    if (fields[3]) list = mlc_pair(mlc_block(0, MLC_COUNT(fields), fields), list);
  }
  freeaddrinfo(all);
  return done(list);
}

value mlc_unix_getnameinfo(value sockaddr, value options) {
  int flags = mlc_flags_of_list(options, (int[]){NI_NOFQDN, NI_NUMERICHOST, NI_NAMEREQD, NI_NUMERICSERV, NI_DGRAM});
  struct mlc_socket_address address;
  char host[NI_MAXHOST], service[NI_MAXHOST];
  mlc_to_address(sockaddr, &address);
  if (MLC_WAITING(getnameinfo(&address.any, address.length, host, sizeof host, service, sizeof service, flags)))
    return not_found();
  return done(mlc_pair(mlc_copy_string(host), mlc_copy_string(service)));
}

#endif
