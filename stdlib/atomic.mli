(** Cells with atomic operations. *)

type !'a t

(** A new cell. *)
val make : 'a -> 'a t

(** The same, alone in its line of the processor's cache. *)
val make_contended : 'a -> 'a t

(** Read and write. *)
val get : 'a t -> 'a
val set : 'a t -> 'a -> unit

(** Writes, and gives the value before. *)
val exchange : 'a t -> 'a -> 'a

(** Writes only if the cell holds that very value, and tells whether it did. *)
val compare_and_set : 'a t -> 'a -> 'a -> bool

(** Add to a counter. [fetch_and_add] gives the value before. *)
val fetch_and_add : int t -> int -> int
val incr : int t -> unit
val decr : int t -> unit
