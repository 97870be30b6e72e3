(** Arrays and sets that do not keep their elements alive. A major collection empties the slots of
    elements that nothing else reaches. A bad length or index raises [Invalid_argument]. *)

type !'a t

(** An array of this many empty slots. *)
val create : int -> 'a t
val length : 'a t -> int

(** Fills a slot or, given [None], empties it. *)
val set : 'a t -> int -> 'a option -> unit
val get : 'a t -> int -> 'a option

(** A shallow copy of the element, which does not keep the element itself alive. *)
val get_copy : 'a t -> int -> 'a option

(** Whether a slot is full. *)
val check : 'a t -> int -> bool

(** [fill array start length item], and [blit source start target start length], as for arrays. *)
val fill : 'a t -> int -> int -> 'a option -> unit
val blit : 'a t -> int -> 'a t -> int -> int -> unit

(** Hash sets. [merge] gives the equal element that is there, or adds its argument and gives that;
    [add] allows duplicates. [stats] gives the number of buckets, of elements and of slots, and the
    least, median and greatest size of a bucket. *)
module type S = sig
  type data
  type t

  val create : int -> t
  val clear : t -> unit
  val merge : t -> data -> data
  val add : t -> data -> unit
  val remove : t -> data -> unit
  val find : t -> data -> data
  val find_opt : t -> data -> data option
  val find_all : t -> data -> data list
  val mem : t -> data -> bool
  val iter : (data -> unit) -> t -> unit
  val fold : (data -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  val count : t -> int
  val stats : t -> int * int * int * int * int * int
end

module Make (H : Hashtbl.HashedType) : S with type data = H.t
