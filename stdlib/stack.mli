(** Mutable last-in, first-out stacks. *)

type !'a t

(** Raised on taking from an empty stack. *)
exception Empty

(** An empty stack. *)
val create : unit -> 'a t

(** Adds on top. *)
val push : 'a -> 'a t -> unit

(** Remove the top item. *)
val pop : 'a t -> 'a
val pop_opt : 'a t -> 'a option
val drop : 'a t -> unit

(** The top item, which stays. *)
val top : 'a t -> 'a
val top_opt : 'a t -> 'a option

(** Removes every item. *)
val clear : 'a t -> unit

(** A stack with the same items. *)
val copy : 'a t -> 'a t

(** The size, in constant time. *)
val is_empty : 'a t -> bool
val length : 'a t -> int

(** From the top down. *)
val iter : ('a -> unit) -> 'a t -> unit
val fold : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc

(** To a sequence from the top down, and from one by pushing in order. *)
val to_seq : 'a t -> 'a Seq.t
val add_seq : 'a t -> 'a Seq.t -> unit
val of_seq : 'a Seq.t -> 'a t
