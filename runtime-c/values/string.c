/* Copying, joining, searching and escaping strings. Callers have checked every range. */
#include "values.h"

static inline char *at(value text, value offset) { return mlc_bytes(text) + mlc_to_int(offset); }

/* Most strings are short, and two overlapping moves then beat a call. */
static inline char *put(char *target, const char *source, int64_t count) {
  if (count > 16) {
    memmove(target, source, (size_t)count);
  } else if (count >= 8) {
    uint64_t head, tail;
    memcpy(&head, source, 8), memcpy(&tail, source + count - 8, 8);
    memcpy(target, &head, 8), memcpy(target + count - 8, &tail, 8);
  } else if (count >= 4) {
    uint32_t head, tail;
    memcpy(&head, source, 4), memcpy(&tail, source + count - 4, 4);
    memcpy(target, &head, 4), memcpy(target + count - 4, &tail, 4);
  } else if (count > 0) {
    char first = source[0], middle = source[count / 2], last = source[count - 1];
    target[0] = first, target[count / 2] = middle, target[count - 1] = last;
  }
  return target + count;
}

static inline char *put_all(char *target, value text) { return put(target, mlc_bytes(text), mlc_string_length(text)); }
static value out_of_memory(void) { return mlc_raise(MLC_EXCEPTION(Out_of_memory)); }

value caml_blit_bytes(value source, value from, value target, value to, value count) {
  put(at(target, to), at(source, from), mlc_to_int(count));
  return MLC_UNIT;
}

value caml_blit_string(value source, value from, value target, value to, value count) {
  return caml_blit_bytes(source, from, target, to, count);
}

value caml_fill_bytes(value bytes, value from, value count, value byte) {
  memset(at(bytes, from), (int)mlc_to_int(byte), (size_t)mlc_to_int(count));
  return MLC_UNIT;
}

value mlc_string_sub(value text, value from, value count) {
  value part = mlc_try_alloc_string(mlc_to_int(count));
  if (!part) return out_of_memory();
  put(mlc_bytes(part), at(text, from), mlc_to_int(count));
  return part;
}

value mlc_string_of_char(value byte) {
  value text = mlc_alloc_string(1);
  mlc_bytes(text)[0] = (char)mlc_to_int(byte);
  return text;
}

value mlc_string_concat(value left, value right) {
  value whole = mlc_try_alloc_string(mlc_string_length(left) + mlc_string_length(right));
  if (!whole) return out_of_memory();
  put_all(put_all(mlc_bytes(whole), left), right);
  return whole;
}

value mlc_string_join(value separator, value parts) {
  int64_t gap = mlc_string_length(separator), length = mlc_is_int(parts) ? 0 : -gap;
  for (value cell = parts; !mlc_is_int(cell); cell = mlc_field(cell, 1)) {
    length += gap + mlc_string_length(mlc_field(cell, 0));
    if (length >= MLC_MAX_WORDS * 8) return mlc_invalid_argument("String.concat");
  }
  value whole = mlc_try_alloc_string(length);
  if (!whole) return out_of_memory();
  char *next = mlc_bytes(whole);
  for (value cell = parts; !mlc_is_int(cell); cell = mlc_field(cell, 1)) {
    if (cell != parts) next = put(next, mlc_bytes(separator), gap);
    next = put_all(next, mlc_field(cell, 0));
  }
  return whole;
}

value mlc_string_index(value text, value from, value byte) {
  const char *found =
      memchr(at(text, from), (int)mlc_to_int(byte), (size_t)(mlc_string_length(text) - mlc_to_int(from)));
  return mlc_of_int(found ? found - mlc_bytes(text) : -1);
}

value mlc_string_occurs_at(value text, value from, value part) {
  return mlc_of_int(memcmp(at(text, from), mlc_bytes(part), (size_t)mlc_string_length(part)) == 0);
}

/* Writes a byte as it stands between two of `quote` in source, and gives the size of that. */
static int escape(char out[4], unsigned char byte, char quote) {
  static const char controls[] = "\b\t\n\r", letters[] = "btnr";
  bool is_special = byte == '\\' || byte == quote;
  if (byte >= ' ' && byte <= '~' && !is_special) return out[0] = (char)byte, 1;
  const char *control = byte ? strchr(controls, byte) : NULL;
  out[0] = '\\';
  if (is_special || control) return out[1] = control ? letters[control - controls] : (char)byte, 2;
  out[1] = (char)('0' + byte / 100), out[2] = (char)('0' + byte / 10 % 10), out[3] = (char)('0' + byte % 10);
  return 4;
}

value mlc_char_escaped(value byte) {
  char out[4];
  return mlc_copy_bytes(out, escape(out, (unsigned char)mlc_to_int(byte), '\''));
}

/* Gives its argument itself when nothing needs escaping. */
value mlc_string_escaped(value text) {
  const unsigned char *bytes = (const unsigned char *)mlc_bytes(text);
  int64_t count = mlc_string_length(text), length = 0;
  char out[4];
  for (int64_t i = 0; i < count; i++) length += escape(out, bytes[i], '"');
  if (length == count) return text;
  value escaped = mlc_try_alloc_string(length);
  if (!escaped) return out_of_memory();
  char *next = mlc_bytes(escaped);
  for (int64_t i = 0; i < count; i++) next += escape(next, bytes[i], '"');
  return escaped;
}
