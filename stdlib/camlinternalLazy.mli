(** Forcing. A lazy value is a block of one field: its closure under the lazy tag, its result under
    the forward tag. *)

(** Raised by a lazy value that needs its own result, or that another thread is forcing. *)
exception Undefined

(** Runs the closure, once, and gives its result or raises its exception. *)
val force : 'a lazy_t -> 'a

(** The same, but after an exception the value is undefined. *)
val force_val : 'a lazy_t -> 'a

(** A lazy value that is already forced. *)
val forced : 'a -> 'a lazy_t

(** Whether the result is there. *)
val is_forced : 'a lazy_t -> bool
