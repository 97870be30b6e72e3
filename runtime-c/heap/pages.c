/* Memory from the system. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "heap.h"

#include <stdlib.h>

#ifdef __wasi__

void *mlc_map(size_t bytes) { return aligned_alloc(MLC_CHUNK_BYTES, bytes); }

void mlc_unmap(void *start, size_t bytes) {
  (void)bytes;
  free(start);
}

#else

#include <sys/mman.h>

void *mlc_map(size_t bytes) {
  char *start =
      mmap(NULL, bytes + MLC_CHUNK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) return NULL;
  /* Trimming as little as possible at the top lets the kernel join this to the mapping above. */
  size_t before = MLC_CHUNK_BYTES - ((uintptr_t)start & (MLC_CHUNK_BYTES - 1));
  munmap(start, before);
  if (before < MLC_CHUNK_BYTES) munmap(start + before + bytes, MLC_CHUNK_BYTES - before);
  return start + before;
}

void mlc_unmap(void *start, size_t bytes) { munmap(start, bytes); }

#endif

void mlc_prefer_huge_pages(void *start, size_t bytes) {
#if defined(MADV_HUGEPAGE) && !defined(__wasi__)
  size_t skipped = -(uintptr_t)start & (MLC_CHUNK_BYTES - 1);
  if (bytes >= skipped + MLC_CHUNK_BYTES)
    madvise((char *)start + skipped, (bytes - skipped) & ~(MLC_CHUNK_BYTES - 1), MADV_HUGEPAGE);
#else
  (void)start, (void)bytes;
#endif
}

static void *insist(void *start, size_t bytes) {
  void *moved;
  while (!(moved = realloc(start, bytes)) && mlc_shrink_stack(bytes)) {}
  return moved;
}

void *mlc_reallocate(void *start, size_t bytes) {
  void *moved = realloc(start, bytes);
  if (moved) return moved;
  mlc_large_release(UINT64_MAX);
  moved = insist(start, bytes);
  mlc_set_stack_limit();
  return moved;
}

/* The write barrier calls this, so the stack's limit waits for the next collection. */
MLC_COLD void mlc_vector_grow(struct mlc_vector *vector) {
  vector->capacity = vector->capacity ? vector->capacity * 2 : 1024;
  vector->items = insist(vector->items, vector->capacity * sizeof(value));
  if (!vector->items) mlc_die("Out_of_memory");
}
