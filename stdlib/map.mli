(** Immutable maps over ordered keys, as balanced trees. Walks go in increasing order of key. *)

(** Keys with a total order. *)
module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

(** Maps for one type of key. Without [_opt], a search raises [Not_found]. *)
module type S = sig
  type key
  type !+'a t

  (** The map with no binding. *)
  val empty : 'a t

  (** Binds a key, in place of any earlier binding. *)
  val add : key -> 'a -> 'a t -> 'a t

  (** Puts an item in front of the key's list. *)
  val add_to_list : key -> 'a -> 'a list t -> 'a list t

  (** Changes, adds or removes one binding, as the function decides. *)
  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t

  (** A map of one binding. *)
  val singleton : key -> 'a -> 'a t

  (** Without a key. Gives the same map if the key is absent. *)
  val remove : key -> 'a t -> 'a t

  (** Combines two maps, with a function for every key of either. *)
  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t

  (** Combines two maps, with a function for the keys of both. *)
  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t

  (** The number of bindings, and their list. *)
  val cardinal : 'a t -> int
  val bindings : 'a t -> (key * 'a) list

  (** The binding of the least or greatest key. [choose] is the least. *)
  val min_binding : 'a t -> (key * 'a)
  val min_binding_opt : 'a t -> (key * 'a) option
  val max_binding : 'a t -> (key * 'a)
  val max_binding_opt : 'a t -> (key * 'a) option
  val choose : 'a t -> (key * 'a)
  val choose_opt : 'a t -> (key * 'a) option

  (** The data of a key. *)
  val find : key -> 'a t -> 'a
  val find_opt : key -> 'a t -> 'a option

  (** The first binding that passes a test that only turns true, or the last for one that only turns false. *)
  val find_first : (key -> bool) -> 'a t -> key * 'a
  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val find_last : (key -> bool) -> 'a t -> key * 'a
  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option

  (** Visit or transform each binding. *)
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  val map : ('a -> 'b) -> 'a t -> 'b t
  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t

  (** Keep the bindings that pass. *)
  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t

  (** The bindings below a key, its data, and those above. *)
  val split : key -> 'a t -> 'a t * 'a option * 'a t

  (** Tests. *)
  val is_empty : 'a t -> bool
  val mem : key -> 'a t -> bool

  (** With a test or an order for the data. *)
  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int

  (** Whether every binding, or some binding, passes. *)
  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  val exists : (key -> 'a -> bool) -> 'a t -> bool

  (** Conversions. Of two bindings of a key, the later stays. *)
  val to_list : 'a t -> (key * 'a) list
  val of_list : (key * 'a) list -> 'a t
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  val of_seq : (key * 'a) Seq.t -> 'a t
end

(** Maps for a given order. *)
module Make (Ord : OrderedType) : S with type key = Ord.t
