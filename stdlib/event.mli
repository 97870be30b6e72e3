(** Synchronous channels, and choices among what can happen on them. An event is only a description until it is given
    to [sync] or [poll]. *)

type 'a channel
type +'a event

val new_channel : unit -> 'a channel

(** A send and a receive happen together, in two threads. *)
val send : 'a channel -> 'a -> unit event
val receive : 'a channel -> 'a event

(** Can happen at once. *)
val always : 'a -> 'a event

(** Exactly one of these happens. *)
val choose : 'a event list -> 'a event

(** Applies the function to the result. *)
val wrap : 'a event -> ('a -> 'b) -> 'b event

(** Calls the function if the event is offered and does not happen. *)
val wrap_abort : 'a event -> (unit -> unit) -> 'a event

(** Makes the event anew each time that it is offered. *)
val guard : (unit -> 'a event) -> 'a event

(** Offers the event, and waits until it happens. *)
val sync : 'a event -> 'a

(** [sync] of [choose]. *)
val select : 'a event list -> 'a

(** Offers the event without waiting. *)
val poll : 'a event -> 'a option
