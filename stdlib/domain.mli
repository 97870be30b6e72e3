(** Domains, which run at the same time and share the heap. *)

type !'a t

(** No two domains of a run have the same. *)
type id = private int

(** Runs the function in a new domain. Raises [Failure] if there are 128 already, or no memory for another. *)
val spawn : (unit -> 'a) -> 'a t

(** Waits for the domain and all its threads to end. Gives its result, or raises its exception. *)
val join : 'a t -> 'a

val get_id : 'a t -> id
val self : unit -> id

(** A small number that no other running domain has. It is used again once this one has ended. *)
val self_index : unit -> int

val is_main_domain : unit -> bool

(** How many processors the program may use. *)
val recommended_domain_count : unit -> int

(** Tells the processor that the caller is waiting in a loop. *)
val cpu_relax : unit -> unit

(** Adds an action for the first [spawn] to run, after those added earlier. Raises [Invalid_argument] after that. *)
val before_first_spawn : (unit -> unit) -> unit

(** Adds an action to run when this domain ends, before those added earlier. *)
val at_exit : (unit -> unit) -> unit

(** Values of which each domain has its own. *)
module DLS : sig
  type 'a key = 'a CamlinternalThread.Local.key

  (** The function makes a domain's value when that is first read, unless it has been set. With [split_from_parent],
      [spawn] makes the new domain's value from its parent's instead. *)
  val new_key : ?split_from_parent:('a -> 'a) -> (unit -> 'a) -> 'a key

  val get : 'a key -> 'a
  val set : 'a key -> 'a -> unit
end
