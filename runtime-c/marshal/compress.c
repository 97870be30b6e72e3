/* Compression, which OCaml's compiler-libs use for their files. Their own archive, `libcomprmarsh.a`, does the work
 * with zstd. As it starts, it sets the two hooks here. */
#include "marshal.h"

#include <stdlib.h>

/* The archive takes a list of these, frees them, and gives another. */
struct mlc_piece {
  struct mlc_piece *next;
  char *end;
  char bytes[8100];
};

bool (*caml_extern_compress_output)(struct mlc_piece **list);
size_t (*caml_intern_decompress_input)(unsigned char *to, uint64_t room, const unsigned char *from, uint64_t count);

static void free_pieces(struct mlc_piece *piece) {
  for (struct mlc_piece *next; piece; piece = next) next = piece->next, free(piece);
}

/* `count` is not zero. */
static struct mlc_piece *cut(const char *bytes, size_t count) {
  struct mlc_piece *first = NULL, **last = &first;
  for (size_t at = 0, size; at < count; at += size, last = &(*last)->next) {
    if (!(*last = malloc(sizeof **last))) return free_pieces(first), NULL;
    size = count - at < sizeof first->bytes ? count - at : sizeof first->bytes;
    (*last)->next = NULL, (*last)->end = (char *)memcpy((*last)->bytes, bytes + at, size) + size;
  }
  return first;
}

char *mlc_compress(const char *bytes, size_t *count) {
  struct mlc_piece *list = cut(bytes, *count);
  if (!list || !caml_extern_compress_output(&list)) return NULL;
  *count = 0;
  for (const struct mlc_piece *piece = list; piece; piece = piece->next) *count += (size_t)(piece->end - piece->bytes);
  char *whole = mlc_reallocate(NULL, *count), *next = whole;
  for (const struct mlc_piece *piece = list; piece && whole; next += piece->end - piece->bytes, piece = piece->next)
    memcpy(next, piece->bytes, (size_t)(piece->end - piece->bytes));
  return free_pieces(list), whole;
}
