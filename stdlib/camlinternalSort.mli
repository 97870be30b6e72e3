(** The one sorting algorithm, behind the sorts of arrays and lists. *)

(** A stable merge sort in place, which borrows a copy of the array. *)
val sort : ('a -> 'a -> int) -> 'a array -> unit
