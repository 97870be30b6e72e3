/* Which program a marshalled closure belongs to. */
#define _GNU_SOURCE
#include "../threads/threads.h"
#include "marshal.h"

value caml_md5_string(value text, value start, value length);

static char digest[DIGEST_BYTES];

uint64_t mlc_code_origin(void) { return (uintptr_t)mlc_program; }

static void take_digest(uintptr_t start, size_t bytes) {
  memcpy(digest, mlc_bytes(caml_md5_string((value)start, mlc_of_int(0), mlc_of_int((int64_t)bytes))), sizeof digest);
}

#if defined(__ELF__) && !defined(__wasm__)

#include <link.h>

/* The end of the code. Constants may follow in its segment, with gaps that a sanitiser forbids reading. */
extern const char etext[];

static int digest_code(struct dl_phdr_info *object, size_t size, void *unused) {
  (void)size, (void)unused;
  for (int i = 0; i < object->dlpi_phnum; i++) {
    uintptr_t start = object->dlpi_addr + object->dlpi_phdr[i].p_vaddr;
    if (object->dlpi_phdr[i].p_type == PT_LOAD && mlc_code_origin() - start < object->dlpi_phdr[i].p_filesz)
      return take_digest(start, (uintptr_t)etext - start), true;
  }
  return false;
}

static void identify(void) { dl_iterate_phdr(digest_code, NULL); }

#else

/* The program cannot read its own code, so it is known by where its parts lie. */
static void identify(void) {
  const uintptr_t places[] = {(uintptr_t)mlc_program, (uintptr_t)mlc_static_roots, (uintptr_t)&mlc_state,
                              mlc_static_roots->count};
  take_digest((uintptr_t)places, sizeof places);
}

#endif

const char *mlc_code_digest(void) {
  static bool is_known;
  mlc_lock_shared();
  if (!is_known) identify();
  is_known = true;
  mlc_unlock_shared();
  return digest;
}
