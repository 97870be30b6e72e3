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

value mlc_unix_gethostbyname(value name) {
  return host_entry(mlc_is_c_string(name) ? gethostbyname(mlc_bytes(name)) : NULL);
}

value mlc_unix_gethostbyaddr(value host) {
  return host_entry(gethostbyaddr(mlc_bytes(host), (socklen_t)mlc_string_length(host), family_of(host)));
}

value mlc_unix_find_protocol(value key) {
  const struct protoent *found = is_name(key) ? getprotobyname(name_of(key)) : getprotobynumber(number_of(key));
  if (!found) return not_found();
  return done(mlc_block(
      0, 3, (value[]){mlc_copy_string(found->p_name), strings_of(found->p_aliases), mlc_of_int(found->p_proto)}));
}

value mlc_unix_find_service(value key, value protocol) {
  const struct servent *found = is_name(key) ? getservbyname(name_of(key), c_path(protocol))
                                             : getservbyport(htons((uint16_t)number_of(key)), c_path(protocol));
  if (!found) return not_found();
  value fields[] = {mlc_copy_string(found->s_name), strings_of(found->s_aliases),
                    mlc_of_int(ntohs((uint16_t)found->s_port)), mlc_copy_string(found->s_proto)};
  return done(mlc_block(0, MLC_COUNT(fields), fields));
}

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

static const char *unless_empty(value text) { return *mlc_bytes(text) ? mlc_bytes(text) : NULL; }

/* Gives the answers with the last first, and none for a failure. */
value mlc_unix_getaddrinfo(value host, value service, value options) {
  struct addrinfo hints = hints_of(options), *all;
  value list = MLC_NONE;
  if (!mlc_is_c_string(host) || !mlc_is_c_string(service) ||
      getaddrinfo(unless_empty(host), unless_empty(service), &hints, &all))
    return done(list);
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
  if (getnameinfo(&address.any, address.length, host, sizeof host, service, sizeof service, flags)) return not_found();
  return done(mlc_pair(mlc_copy_string(host), mlc_copy_string(service)));
}

#endif
