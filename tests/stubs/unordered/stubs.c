#include <caml/custom.h>
#include <caml/mlvalues.h>
#include <math.h>

#define Number(v) (*(double *)Data_custom_val(v))

static int compare(value a, value b) {
  if (!isunordered(Number(a), Number(b))) return (Number(a) > Number(b)) - (Number(a) < Number(b));
  caml_compare_unordered = 1;
  return !isnan(Number(a)) - !isnan(Number(b));
}

static struct custom_operations operations = {"test.number", NULL, compare, NULL, NULL, NULL, NULL, NULL};

value wrap(value number) {
  double bare = Double_val(number);
  value block = caml_alloc_custom(&operations, sizeof bare, 0, 1);
  return Number(block) = bare, block;
}
