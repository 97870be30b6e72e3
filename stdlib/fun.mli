(** Functions on functions. *)

(** Its argument. *)
external id : 'a -> 'a = "%identity"

(** Gives the first argument whatever the second. *)
val const : 'a -> (_ -> 'a)

(** [compose f g x] is [f (g x)]. *)
val compose : ('b -> 'c) -> ('a -> 'b) -> 'a -> 'c

(** Swaps two arguments. *)
val flip : ('a -> 'b -> 'c) -> ('b -> 'a -> 'c)

(** The opposite test. *)
val negate : ('a -> bool) -> ('a -> bool)

(** Runs [finally] after the body, even if that raises. *)
val protect : finally:(unit -> unit) -> (unit -> 'a) -> 'a

(** Wraps an exception that a [finally] raises. *)
exception Finally_raised of exn
