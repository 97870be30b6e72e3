#define _GNU_SOURCE
#include <caml/alloc.h>
#include <caml/mlvalues.h>
#include <dlfcn.h>

int triple(int number) { return 3 * number; }

value call_by_name(value name, value number) {
  int (*function)(int) = (int (*)(int))dlsym(RTLD_DEFAULT, String_val(name));
  return function ? caml_alloc_some(Val_int(function(Int_val(number)))) : Val_none;
}
