(** Immutable sets of ordered items, as balanced trees. Walks go in increasing order. *)

(** Items with a total order. *)
module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

(** Sets of one type of item. Without [_opt], a search raises [Not_found]. *)
module type S = sig
  type elt
  type t

  (** The set with no item. *)
  val empty : t

  (** With or without one item. They give the same set if nothing changes. *)
  val add : elt -> t -> t
  val singleton : elt -> t
  val remove : elt -> t -> t

  (** The usual operations on two sets. *)
  val union : t -> t -> t
  val inter : t -> t -> t
  val disjoint : t -> t -> bool
  val diff : t -> t -> t

  (** The number of items, and their list. *)
  val cardinal : t -> int
  val elements : t -> elt list

  (** The least or greatest item. [choose] is the least. *)
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option

  (** The set's own item that equals the given one. *)
  val find : elt -> t -> elt
  val find_opt : elt -> t -> elt option

  (** The first item that passes a test that only turns true, or the last for one that only turns false. *)
  val find_first : (elt -> bool) -> t -> elt
  val find_first_opt : (elt -> bool) -> t -> elt option
  val find_last : (elt -> bool) -> t -> elt
  val find_last_opt : (elt -> bool) -> t -> elt option

  (** Visit or transform each item. *)
  val iter : (elt -> unit) -> t -> unit
  val fold : (elt -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  val map : (elt -> elt) -> t -> t

  (** Keep the items that pass. *)
  val filter : (elt -> bool) -> t -> t
  val filter_map : (elt -> elt option) -> t -> t
  val partition : (elt -> bool) -> t -> t * t

  (** The items below one, whether it is there, and those above. *)
  val split : elt -> t -> t * bool * t

  (** Tests and comparisons. *)
  val is_empty : t -> bool
  val mem : elt -> t -> bool
  val equal : t -> t -> bool
  val compare : t -> t -> int
  val subset : t -> t -> bool
  val for_all : (elt -> bool) -> t -> bool
  val exists : (elt -> bool) -> t -> bool

  (** Conversions. *)
  val to_list : t -> elt list
  val of_list : elt list -> t
  val to_seq_from : elt -> t -> elt Seq.t
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
end

(** Sets for a given order. *)
module Make (Ord : OrderedType) : S with type elt = Ord.t
