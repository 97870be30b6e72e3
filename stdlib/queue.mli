(** Mutable first-in, first-out queues. *)

type !'a t

(** Raised on taking from an empty queue. *)
exception Empty

(** An empty queue. *)
val create : unit -> 'a t

(** Add at the back. *)
val add : 'a -> 'a t -> unit
val push : 'a -> 'a t -> unit

(** Remove the front item and give it. *)
val take : 'a t -> 'a
val take_opt : 'a t -> 'a option
val pop : 'a t -> 'a

(** The front item, which stays. *)
val peek : 'a t -> 'a
val peek_opt : 'a t -> 'a option
val top : 'a t -> 'a

(** Remove the front item, or all. *)
val drop : 'a t -> unit
val clear : 'a t -> unit

(** A queue with the same items. *)
val copy : 'a t -> 'a t

(** The size, in constant time. *)
val is_empty : 'a t -> bool
val length : 'a t -> int

(** From front to back. *)
val iter : ('a -> unit) -> 'a t -> unit
val fold : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc

(** Moves all of the first queue to the back of the second, in constant time. *)
val transfer : 'a t -> 'a t -> unit

(** To and from a sequence. *)
val to_seq : 'a t -> 'a Seq.t
val add_seq : 'a t -> 'a Seq.t -> unit
val of_seq : 'a Seq.t -> 'a t
