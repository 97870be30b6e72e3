#include <caml/alloc.h>
#include <caml/bigarray.h>
#include <caml/callback.h>
#include <caml/custom.h>
#include <caml/hash.h>
#include <caml/intext.h>
#include <caml/memory.h>
#include <caml/mlvalues.h>

struct ratio {
  int32_t above, below;
};
#define Ratio(v) ((struct ratio *)Data_custom_val(v))

static int alive;

static void finalize(value v) { (void)v, alive--; }
static int compare(value a, value b) { return Ratio(a)->above * Ratio(b)->below - Ratio(b)->above * Ratio(a)->below; }
static intnat hash(value v) { return caml_hash_mix_double(0, (double)Ratio(v)->above / Ratio(v)->below); }

static void serialize(value v, uintnat *bytes_32, uintnat *bytes_64) {
  caml_serialize_block_4(Ratio(v), 2);
  *bytes_32 = *bytes_64 = sizeof(struct ratio);
}

static uintnat deserialize(void *data) {
  struct ratio *ratio = data;
  ratio->above = caml_deserialize_sint_4();
  if (!(ratio->below = caml_deserialize_sint_4())) caml_deserialize_error("a ratio over zero");
  return alive++, sizeof *ratio;
}

static struct custom_operations operations = {"test.ratio", finalize, compare, hash, serialize, deserialize, NULL, NULL};

value ratio_make(value above, value below) {
  static int is_registered;
  if (!is_registered++) caml_register_custom_operations(&operations);
  value v = caml_alloc_custom(&operations, sizeof(struct ratio), 0, 1);
  *Ratio(v) = (struct ratio){Int_val(above), Int_val(below)};
  return alive++, v;
}

value ratio_show(value v) { return caml_alloc_sprintf("%d/%d", (int)Ratio(v)->above, (int)Ratio(v)->below); }
value ratio_alive(value unit) { return (void)unit, Val_int(alive); }

static int32_t table[6] = {1, 2, 3, 4, 5, 6};

value table_of_c(value unit) { return (void)unit, caml_ba_alloc_dims(CAML_BA_INT32, 2, table, (intnat)2, (intnat)3); }
value table_peek(value at) { return Val_int(table[Int_val(at)]); }

value vector_sum(value array) {
  double sum = 0, *items = Caml_ba_data_val(array);
  for (intnat i = 0; i < Caml_ba_array_val(array)->dim[0]; i++) sum += items[i];
  return caml_copy_double(sum);
}

value stays_put(value array, value work) {
  CAMLparam2(array, work);
  void *before = Caml_ba_data_val(array);
  caml_callback(work, Val_unit);
  CAMLreturn(Val_bool(before == Caml_ba_data_val(array)));
}

/* Allocates more than the nursery can ever hold. */
value churn(value count) {
  CAMLparam0();
  CAMLlocal1(kept);
  kept = caml_copy_string("kept");
  for (intnat i = 0; i < Long_val(count); i++) caml_alloc_tuple(8);
  CAMLreturn(kept);
}
