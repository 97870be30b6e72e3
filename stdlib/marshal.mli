(** Values as bytes, in OCaml's format. Nothing checks that a value is read at the type that it had. *)

(** [No_sharing] writes a part again each time that it is met, and never ends on a cycle. [Closures] allows functions,
    which only the same executable can read. [Compat_32] fails on what a 32-bit machine could not read. *)
type extern_flags = No_sharing | Closures | Compat_32

(** Write a value. One that holds a channel, a weak array or a continuation raises [Invalid_argument]. *)
val to_channel : out_channel -> 'a -> extern_flags list -> unit
external to_bytes : 'a -> extern_flags list -> bytes = "caml_output_value_to_bytes"
external to_string : 'a -> extern_flags list -> string = "caml_output_value_to_string"

(** Writes into a range and gives the count, or raises [Failure] if it does not fit. *)
val to_buffer : bytes -> int -> int -> 'a -> extern_flags list -> int

(** Read a value. Damaged data raises [Failure], and a channel with nothing left [End_of_file]. *)
val from_channel : in_channel -> 'a
val from_bytes : bytes -> int -> 'a
val from_string : string -> int -> 'a

(** The first [header_size] bytes of a message tell how many more there are, and how many in all. *)
val header_size : int
val data_size : bytes -> int -> int
val total_size : bytes -> int -> int
