(** Moves bytes between a bigarray and [bytes], for the functions that read and write files. *)

type 'a t = ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t

val length : _ t -> int

(** Raises [Invalid_argument] with this name unless the start and the count are a range of the array. *)
val check : string -> _ t -> int -> int -> unit

(** The bytes of a range. *)
val copy : _ t -> int -> int -> bytes

(** [filled array start count read] has [read bytes 0 count] give some bytes and their number, and puts
    them at [start]. *)
val filled : _ t -> int -> int -> (bytes -> int -> int -> int) -> int
