/* Hashtbl.hash: MurmurHash3 over a value's first parts, breadth first, giving OCaml's numbers. */
#include "values.h"

#include "../include/caml/hash.h"

enum { MAX_PARTS = 256, MAX_FORWARDS = 1000 };

static inline uint32_t rotate(uint32_t word, int bits) { return word << bits | word >> (32 - bits); }

static inline uint32_t mix(uint32_t hash, uint32_t word) {
  return rotate(hash ^ rotate(word * 0xcc9e2d51, 15) * 0x1b873593, 13) * 5 + 0xe6546b64;
}

static inline value finish(uint32_t hash) {
  hash = (hash ^ hash >> 16) * 0x85ebca6b;
  hash = (hash ^ hash >> 13) * 0xc2b2ae35;
  return mlc_of_int((hash ^ hash >> 16) & 0x3FFFFFFF);
}

/* A number that fits 32 bits mixes as those bits. */
static inline uint32_t mix_int(uint32_t hash, int64_t n) { return mix(hash, (uint32_t)(n >> 32 ^ n >> 63 ^ n)); }

uint32_t caml_hash_mix_double(uint32_t hash, double number) {
  uint64_t bits = number != number ? 0x7FF0000000000001 : 0;
  if (number == number && number != 0) memcpy(&bits, &number, sizeof bits);
  return mix(mix(hash, (uint32_t)bits), (uint32_t)(bits >> 32));
}

static inline uint32_t mix_string(uint32_t hash, value text) {
  const char *bytes = mlc_bytes(text);
  int64_t length = mlc_string_length(text), at = 0;
  uint32_t word;
  for (; at + 4 <= length; at += 4) {
    memcpy(&word, bytes + at, 4);
    hash = mix(hash, word);
  }
  if (at < length) {
    memcpy(&word, bytes + at, 4);
    hash = mix(hash, word & 0xFFFFFF);
  }
  return hash ^ (uint32_t)length;
}

static inline value hash_parts(int64_t meaningful, int64_t limit, uint32_t hash, value root) {
  value queue[MAX_PARTS];
  int64_t queued = 1;
  queue[0] = root;
  for (int64_t next = 0; next < queued && meaningful > 0; next++) {
    value v = queue[next];
    for (int hops = 0; hops < MAX_FORWARDS && !mlc_is_int(v) && mlc_tag(v) == MLC_TAG_FORWARD; hops++)
      v = mlc_field(v, 0);
    if (mlc_is_int(v)) {
      hash = mix_int(hash, v);
      meaningful--;
      continue;
    }
    int64_t words = mlc_words(v);
    switch (mlc_tag(v)) {
    case MLC_TAG_STRING: hash = mix_string(hash, v); break;
    case MLC_TAG_DOUBLE: hash = caml_hash_mix_double(hash, mlc_double(v)); break;
    case MLC_TAG_OBJECT: hash = mix_int(hash, mlc_int_field(v, 1)); break;
    case MLC_TAG_CLOSURE: hash = mix_int(hash, mlc_field(v, 0)); break;
    case MLC_TAG_CUSTOM:
      if (!mlc_custom_ops(v)->hash) continue;
      hash = mix(hash, (uint32_t)mlc_custom_ops(v)->hash(v));
      break;
    case MLC_TAG_DOUBLE_ARRAY:
      for (int64_t i = 0; i < words && meaningful > 0; i++, meaningful--)
        hash = caml_hash_mix_double(hash, mlc_doubles(v)[i]);
      continue;
    case MLC_TAG_ABSTRACT:
    case MLC_TAG_CONTINUATION:
    case MLC_TAG_FORWARD: continue;
    default:
      hash = mix(hash, (uint32_t)(words << 10 | mlc_tag(v)));
      for (int64_t i = 0; i < words && queued < limit; i++) queue[queued++] = mlc_field(v, i);
      continue;
    }
    meaningful--;
  }
  return finish(hash);
}

value mlc_hash(value count, value limit, value seed, value v) {
  int64_t parts = mlc_to_int(limit);
  return hash_parts(mlc_to_int(count), parts < 0 || parts > MAX_PARTS ? MAX_PARTS : parts, (uint32_t)mlc_to_int(seed),
                    v);
}

value mlc_hash_string(value text) { return finish(mix_string(0, text)); }
value mlc_hash_value(value v) { return mlc_is_int(v) ? finish(mix_int(0, v)) : hash_parts(10, 100, 0, v); }

uint32_t caml_hash_mix_uint32(uint32_t hash, uint32_t number) { return mix(hash, number); }
uint32_t caml_hash_mix_intnat(uint32_t hash, int64_t number) { return mix_int(hash, number); }
uint32_t caml_hash_mix_int64(uint32_t hash, int64_t number) {
  return mix(mix(hash, (uint32_t)number), (uint32_t)(number >> 32));
}
uint32_t caml_hash_mix_string(uint32_t hash, value text) { return mix_string(hash, text); }

uint32_t caml_hash_mix_float(uint32_t hash, float number) {
  uint32_t bits = number != number ? 0x7F800001 : 0;
  if (number == number && number != 0) memcpy(&bits, &number, sizeof bits);
  return mix(hash, bits);
}
