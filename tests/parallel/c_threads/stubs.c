#include <caml/callback.h>
#include <caml/memory.h>
#include <caml/threads.h>
#include <pthread.h>

static value *action;

static void *call_back(void *number) {
  if (!caml_c_thread_register()) return NULL;
  caml_acquire_runtime_system();
  caml_callback(*action, Val_long((intnat)number));
  caml_release_runtime_system();
  caml_c_thread_unregister();
  return NULL;
}

value in_threads(value count, value closure) {
  CAMLparam1(closure);
  pthread_t threads[8];
  action = &closure;
  caml_release_runtime_system();
  for (intnat i = 0; i < Long_val(count); i++) pthread_create(threads + i, NULL, call_back, (void *)i);
  for (intnat i = 0; i < Long_val(count); i++) pthread_join(threads[i], NULL);
  caml_acquire_runtime_system();
  CAMLreturn(Val_unit);
}
