/* MD5 (RFC 1321) and BLAKE2b (RFC 7693). A state lives in a byte string, and takes whole blocks. */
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

struct md5 {
  uint32_t state[4];
  uint64_t length;
};

value mlc_md5_start(value unit) {
  return (void)unit,
         mlc_copy_bytes(&(struct md5){{0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476}, 0}, sizeof(struct md5));
}

/* Only the last part may hold a partial block. It leaves the digest at the start of the state. */
value mlc_md5_feed(value context, value text, value start, value length, value is_last) {
  struct md5 *md5 = (struct md5 *)mlc_fields(context);
  const char *next = mlc_bytes(text) + mlc_to_int(start);
  int64_t left = mlc_to_int(length);
  md5->length += (uint64_t)left * 8;
  for (; left >= 64; left -= 64, next += 64) md5_block(md5->state, next);
  if (mlc_to_int(is_last)) {
    char tail[128] = {0};
    int size = left < 56 ? 64 : 128;
    memcpy(tail, next, (size_t)left);
    tail[left] = (char)0x80;
    memcpy(tail + size - 8, &md5->length, 8);
    for (int at = 0; at < size; at += 64) md5_block(md5->state, tail + at);
  }
  return MLC_UNIT;
}

value caml_md5_string(value text, value start, value length) {
  value context = mlc_md5_start(MLC_UNIT);
  mlc_md5_feed(context, text, start, length, mlc_of_int(true));
  return mlc_copy_bytes(mlc_bytes(context), 16);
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
