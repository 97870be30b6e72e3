/* Stands in for `libcomprmarsh.a`, where that is not linked. It is alone in its file, so that the two never meet. */
#include "../mlc.h"

value caml_zstd_initialize(value unit) { return (void)unit, mlc_of_int(0); }
