/* What Unix offers to the stubs of other libraries. */
#include "stubs.h"

#include "../include/caml/unixsupport.h"
#include "../unix/unix.h"

#include <fcntl.h>

int caml_unix_cloexec_default;

int caml_unix_cloexec_p(value option) {
  return mlc_is_int(option) ? caml_unix_cloexec_default : c_int(mlc_field(option, 0));
}
value caml_unix_error_of_code(int code) { return mlc_unix_error(code); }
int caml_unix_code_of_unix_error(value error) { return mlc_unix_code(error); }

void caml_unix_error(int code, const char *function, value argument) {
  const value *constructor = caml_named_value("Unix.Unix_error");
  if (!constructor) caml_invalid_argument("Exception Unix.Unix_error not initialized, please link unix.cma");
  value arguments[] = {mlc_unix_error(code), mlc_copy_string(function),
                       argument == Nothing ? mlc_copy_string("") : argument};
  caml_raise_with_args(*constructor, MLC_COUNT(arguments), arguments);
}

void caml_uerror(const char *function, value argument) { caml_unix_error(errno, function, argument); }

void caml_unix_check_path(value path, const char *function) {
  if (!mlc_is_c_string(path)) caml_unix_error(ENOENT, function, path);
}

static void change_flags(int file, int set, int cleared, const char *function, value argument) {
  int flags = fcntl(file, F_GETFD);
  if (flags == -1 || fcntl(file, F_SETFD, (flags & ~cleared) | set) == -1) caml_uerror(function, argument);
}

void caml_unix_set_cloexec(int file, char *function, value argument) {
  change_flags(file, FD_CLOEXEC, 0, function, argument);
}

void caml_unix_clear_cloexec(int file, char *function, value argument) {
  change_flags(file, 0, FD_CLOEXEC, function, argument);
}

char **caml_unix_cstringvect(value texts, char *function) {
  size_t count = (size_t)mlc_words(texts);
  for (size_t i = 0; i < count; i++)
    if (!mlc_is_c_string(mlc_fields(texts)[i])) caml_unix_error(EINVAL, function, mlc_fields(texts)[i]);
  char **copies = caml_stat_alloc((count + 1) * sizeof *copies);
  for (size_t i = 0; i < count; i++) copies[i] = caml_stat_strdup(mlc_bytes(mlc_fields(texts)[i]));
  return copies[count] = NULL, copies;
}

void caml_unix_cstringvect_free(char **copies) {
  for (char **copy = copies; *copy; copy++) free(*copy);
  free(copies);
}

#ifndef __wasi__

#include "../include/caml/socketaddr.h"

const int caml_unix_socket_domain_table[] = {PF_UNIX, PF_INET, PF_INET6};
const int caml_unix_socket_type_table[] = {SOCK_STREAM, SOCK_DGRAM, SOCK_RAW, SOCK_SEQPACKET};

void caml_unix_get_sockaddr(value sockaddr, union sock_addr_union *address, socklen_t *length) {
  value name = mlc_field(sockaddr, 0);
  if (mlc_tag(sockaddr) == 0 && mlc_string_length(name) >= (int64_t)sizeof address->s_unix.sun_path)
    caml_unix_error(ENAMETOOLONG, "", name);
  struct mlc_socket_address own;
  mlc_to_address(sockaddr, &own);
  memcpy(address, &own.storage, sizeof *address);
  *length = own.length;
}

value caml_unix_alloc_sockaddr(union sock_addr_union *address, socklen_t length, int socket) {
  value sockaddr = mlc_of_address(&address->s_gen, length);
  if (!sockaddr && socket != -1) close(socket);
  if (!sockaddr) caml_unix_error(EAFNOSUPPORT, "", Nothing);
  return sockaddr;
}

value caml_unix_alloc_inet_addr(struct in_addr *address) { return mlc_copy_bytes(address, sizeof *address); }
value caml_unix_alloc_inet6_addr(struct in6_addr *address) { return mlc_copy_bytes(address, sizeof *address); }

#endif
