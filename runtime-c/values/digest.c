/* MD5 (RFC 1321) and BLAKE2b (RFC 7693). A state lives in a byte string. BLAKE2b's takes whole blocks, but for the last. */
#include "../include/caml/md5.h"
#include "values.h"

#include <math.h>

static void md5_block(uint32_t state[4], const char *block) {
  static const uint8_t shifts[4][4] = {{7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
  static MLC_PER_THREAD uint32_t sines[64];
  if (!sines[63])
    for (int i = 0; i < 64; i++) sines[i] = (uint32_t)(fabs(sin(i + 1)) * 0x1p32);
  uint32_t words[16], a = state[0], b = state[1], c = state[2], d = state[3];
  memcpy(words, block, sizeof words);
#pragma GCC unroll 64
  for (int i = 0; i < 64; i++) {
    int round = i / 16, shift = shifts[round][i % 4];
    uint32_t mixed = round == 0   ? d ^ (b & (c ^ d))
                     : round == 1 ? c ^ (d & (b ^ c))
                     : round == 2 ? b ^ c ^ d
                                  : c ^ (b | ~d);
    uint32_t sum = a + sines[i] +
                   words[(round == 0   ? i
                          : round == 1 ? 5 * i + 1
                          : round == 2 ? 3 * i + 5
                                       : 7 * i) %
                         16] +
                   mixed;
    a = d, d = c, c = b;
    b += sum << shift | sum >> (32 - shift);
  }
  state[0] += a, state[1] += b, state[2] += c, state[3] += d;
}

void caml_MD5Init(struct MD5Context *md5) {
  *md5 = (struct MD5Context){.buf = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476}};
}

void caml_MD5Update(struct MD5Context *md5, unsigned char *next, uintnat left) {
  uint64_t bits;
  memcpy(&bits, md5->bits, sizeof bits);
  size_t held = bits / 8 % 64;
  memcpy(md5->bits, &(uint64_t){bits + left * 8}, sizeof bits);
  for (size_t count; left > 0; left -= count, next += count, held = 0) {
    count = left < 64 - held ? (size_t)left : 64 - held;
    if (count < 64) memcpy(md5->in + held, next, count);
    if (held + count == 64) md5_block(md5->buf, (const char *)(count < 64 ? md5->in : next));
  }
}

void caml_MD5Final(unsigned char *digest, struct MD5Context *md5) {
  unsigned char padding[64 + 8] = {0x80};
  size_t count = 64 - (md5->bits[0] / 8 + 8) % 64;
  memcpy(padding + count, md5->bits, 8);
  caml_MD5Update(md5, padding, count + 8);
  memmove(digest, md5->buf, 16);
}

void caml_md5_block(unsigned char *digest, void *bytes, uintnat length) {
  struct MD5Context md5;
  caml_MD5Init(&md5), caml_MD5Update(&md5, bytes, length), caml_MD5Final(digest, &md5);
}

value mlc_md5_start(value unit) {
  value context = mlc_alloc_string(sizeof(struct MD5Context));
  return (void)unit, caml_MD5Init((struct MD5Context *)mlc_bytes(context)), context;
}

/* The last part leaves the digest at the start of the state. */
value mlc_md5_feed(value context, value text, value start, value length, value is_last) {
  struct MD5Context *md5 = (struct MD5Context *)mlc_bytes(context);
  caml_MD5Update(md5, (unsigned char *)mlc_bytes(text) + mlc_to_int(start), (uintnat)mlc_to_int(length));
  if (mlc_to_int(is_last)) caml_MD5Final((unsigned char *)md5, md5);
  return MLC_UNIT;
}

value caml_md5_string(value text, value start, value length) {
  unsigned char digest[16];
  caml_md5_block(digest, mlc_bytes(text) + mlc_to_int(start), (uintnat)mlc_to_int(length));
  return mlc_copy_bytes(digest, sizeof digest);
}

struct blake {
  uint64_t state[8], length;
};

static const uint64_t blake_start[8] = {0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1,
                                        0x510e527fade682d1, 0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179};

/* The order in which each round takes the words, a hexadecimal digit each. */
static const uint64_t blake_schedule[10] = {
    0x0123456789abcdef, 0xea489fd61c02b753, 0xb8c052fdae367194, 0x7931dcbe265a40f8, 0x905724afe1bc683d,
    0x2c6a0b834d75fe19, 0xc51fed4a0763928b, 0xdb7ec13950f4862a, 0x6fe9b308c2d714a5, 0xa2847615fb9e3cd0};

static inline uint64_t rotate_right(uint64_t word, int bits) { return word >> bits | word << (64 - bits); }

static void blake_block(struct blake *blake, const char *block, int64_t count, bool is_last) {
  uint64_t words[16] = {0}, v[16];
  memcpy(words, block, (size_t)count);
  memcpy(v, blake->state, sizeof blake->state);
  memcpy(v + 8, blake_start, sizeof blake_start);
  v[12] ^= blake->length += (uint64_t)count;
  if (is_last) v[14] = ~v[14];
  for (int round = 0; round < 12; round++)
#pragma GCC unroll 16
    for (int step = 0; step < 16; step++) {
      int a = step / 2 % 4, slant = step / 8, b = 4 + (a + slant) % 4, c = 8 + (a + 2 * slant) % 4,
          d = 12 + (a + 3 * slant) % 4;
      v[a] += v[b] + words[blake_schedule[round % 10] >> (60 - 4 * step) & 15];
      v[d] = rotate_right(v[d] ^ v[a], step % 2 ? 16 : 32);
      v[c] += v[d];
      v[b] = rotate_right(v[b] ^ v[c], step % 2 ? 63 : 24);
    }
  for (int i = 0; i < 8; i++) blake->state[i] ^= v[i] ^ v[i + 8];
}

value mlc_blake_start(value size) {
  struct blake blake = {.length = 0};
  memcpy(blake.state, blake_start, sizeof blake_start);
  blake.state[0] ^= 0x01010000 ^ (uint64_t)mlc_to_int(size);
  return mlc_copy_bytes(&blake, sizeof blake);
}

/* As mlc_md5_feed, but the last part is empty only when the whole message is. */
value mlc_blake_feed(value context, value text, value start, value length, value is_last) {
  struct blake *blake = (struct blake *)mlc_fields(context);
  const char *next = mlc_bytes(text) + mlc_to_int(start);
  int64_t left = mlc_to_int(length);
  for (; left > 128; left -= 128, next += 128) blake_block(blake, next, 128, false);
  blake_block(blake, next, left, mlc_to_int(is_last));
  return MLC_UNIT;
}
