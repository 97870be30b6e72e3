/* Unix: users and groups. A lookup takes a `Unix.key`, and raises Not_found itself. */
#define _GNU_SOURCE
#include "unix.h"

#ifndef __wasi__

#include <grp.h>
#include <pwd.h>
#include <unistd.h>

value mlc_unix_setuid(value user) { return counted(setuid((uid_t)c_int(user))); }
value mlc_unix_setgid(value group) { return counted(setgid((gid_t)c_int(group))); }

value mlc_unix_initgroups(value user, value group) {
  return mlc_is_c_string(user) ? counted(initgroups(mlc_bytes(user), (gid_t)c_int(group))) : mlc_unix_failed(EINVAL);
}

static gid_t *room_for_groups(int64_t count) {
  return (gid_t *)mlc_fields(mlc_alloc_string(count * (int64_t)sizeof(gid_t)));
}

value mlc_unix_getgroups(value unit) {
  int count = getgroups(0, NULL);
  gid_t *groups = room_for_groups(count < 0 ? 0 : count);
  if (count < 0 || (count = getgroups(count, groups)) < 0) return failed();
  value array = mlc_alloc(count, 0);
  for (int i = 0; i < count; i++) mlc_fields(array)[i] = mlc_of_int(groups[i]);
  return (void)unit, done(array);
}

value mlc_unix_setgroups(value array) {
  gid_t *groups = room_for_groups(mlc_words(array));
  for (int64_t i = 0; i < mlc_words(array); i++) groups[i] = (gid_t)mlc_int_field(array, i);
  return counted(setgroups((size_t)mlc_words(array), groups));
}

value mlc_unix_getlogin(value unit) {
  const char *name = getlogin();
  return (void)unit, name ? done(mlc_copy_string(name)) : mlc_unix_failed(ENOENT);
}

static value text(const char *chars) { return mlc_copy_string(chars ? chars : ""); }
static value missing(void) { return errno == EINTR ? failed() : mlc_raise(MLC_EXCEPTION(Not_found)); }

static value find_user(value key) {
  errno = 0;
  const struct passwd *user = is_name(key) ? getpwnam(name_of(key)) : getpwuid((uid_t)number_of(key));
  if (!user) return missing();
  value fields[] = {text(user->pw_name),  text(user->pw_passwd), mlc_of_int(user->pw_uid), mlc_of_int(user->pw_gid),
                    text(user->pw_gecos), text(user->pw_dir),    text(user->pw_shell)};
  return done(mlc_block(0, MLC_COUNT(fields), fields));
}

static value find_group(value key) {
  errno = 0;
  const struct group *group = is_name(key) ? getgrnam(name_of(key)) : getgrgid((gid_t)number_of(key));
  if (!group) return missing();
  value fields[] = {text(group->gr_name), text(group->gr_passwd), mlc_of_int(group->gr_gid), strings_of(group->gr_mem)};
  return done(mlc_block(0, MLC_COUNT(fields), fields));
}

/* The C library has one place for each answer. */
value mlc_unix_find_user(value key) { return MLC_LOCKED(find_user(key)); }
value mlc_unix_find_group(value key) { return MLC_LOCKED(find_group(key)); }

#endif
