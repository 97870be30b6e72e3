(** Values computed at most once, on demand. *)

type 'a t = 'a lazy_t

(** Raised by a lazy value that needs its own result, or that another thread is forcing. *)
exception Undefined

(** Gives the result or raises the exception, computing it the first time. *)
external force : 'a t -> 'a = "%lazy_force"

(** A lazy result of a function. *)
val map : ('a -> 'b) -> 'a t -> 'b t

(** Whether the result is there. *)
val is_val : 'a t -> bool

(** A lazy value that is already forced. *)
val from_val : 'a -> 'a t

(** As [map], but at once if the argument is forced. *)
val map_val : ('a -> 'b) -> 'a t -> 'b t

(** [lazy (f ())]. *)
val from_fun : (unit -> 'a) -> 'a t

(** As [force], but once it has raised, forcing again raises [Undefined]. *)
val force_val : 'a t -> 'a
