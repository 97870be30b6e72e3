#include <caml/alloc.h>
#include <caml/unixsupport.h>
#include <dirent.h>

value open_folder(value path) {
  DIR *folder = opendir(String_val(path));
  value handle = caml_alloc_small(1, Abstract_tag);
  DIR_Val(handle) = folder;
  return handle;
}
