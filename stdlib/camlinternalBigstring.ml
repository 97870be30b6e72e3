type 'a t = ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t

external read : _ t -> int -> bytes -> int -> unit = "mlc_bigarray_read" [@@noalloc]
external write : bytes -> _ t -> int -> int -> unit = "mlc_bigarray_write" [@@noalloc]

let length (array : _ t) = Bigarray.Array1.dim array
let check name array start count = if start lor count < 0 || start > length array - count then invalid_arg name

let copy array start count =
  let bytes = Bytes.create count in
  read array start bytes count;
  bytes

let filled array start count fill =
  let bytes = Bytes.create count in
  let given = fill bytes 0 count in
  write bytes array start given;
  given
