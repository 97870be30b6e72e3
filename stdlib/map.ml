module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type S = sig
  type key
  type !+'a t
  val empty : 'a t
  val add : key -> 'a -> 'a t -> 'a t
  val add_to_list : key -> 'a -> 'a list t -> 'a list t
  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  val singleton : key -> 'a -> 'a t
  val remove : key -> 'a t -> 'a t
  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  val cardinal : 'a t -> int
  val bindings : 'a t -> (key * 'a) list
  val min_binding : 'a t -> (key * 'a)
  val min_binding_opt : 'a t -> (key * 'a) option
  val max_binding : 'a t -> (key * 'a)
  val max_binding_opt : 'a t -> (key * 'a) option
  val choose : 'a t -> (key * 'a)
  val choose_opt : 'a t -> (key * 'a) option
  val find : key -> 'a t -> 'a
  val find_opt : key -> 'a t -> 'a option
  val find_first : (key -> bool) -> 'a t -> key * 'a
  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val find_last : (key -> bool) -> 'a t -> key * 'a
  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  val map : ('a -> 'b) -> 'a t -> 'b t
  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  val split : key -> 'a t -> 'a t * 'a option * 'a t
  val is_empty : 'a t -> bool
  val mem : key -> 'a t -> bool
  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  val exists : (key -> 'a -> bool) -> 'a t -> bool
  val to_list : 'a t -> (key * 'a) list
  val of_list : (key * 'a) list -> 'a t
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module Make (Ord : OrderedType) = struct
  module Tree = CamlinternalMap

  type key = Ord.t
  type 'a t = (key, 'a) Tree.t

  let empty = Tree.empty
  let is_empty = Tree.is_empty
  let singleton = Tree.singleton
  let cardinal = Tree.cardinal
  let bindings = Tree.bindings
  let min_binding = Tree.min_binding
  let min_binding_opt = Tree.min_binding_opt
  let max_binding = Tree.max_binding
  let max_binding_opt = Tree.max_binding_opt
  let choose = Tree.choose
  let choose_opt = Tree.choose_opt
  let find_first = Tree.find_first
  let find_first_opt = Tree.find_first_opt
  let find_last = Tree.find_last
  let find_last_opt = Tree.find_last_opt
  let iter = Tree.iter
  let fold = Tree.fold
  let map = Tree.map
  let mapi = Tree.mapi
  let filter = Tree.filter
  let filter_map = Tree.filter_map
  let partition = Tree.partition
  let for_all = Tree.for_all
  let exists = Tree.exists
  let to_list = Tree.to_list
  let to_seq = Tree.to_seq
  let to_rev_seq = Tree.to_rev_seq
  let add key data map = Tree.add Ord.compare key data map
  let add_to_list key item map = Tree.add_to_list Ord.compare key item map
  let update key change map = Tree.update Ord.compare key change map
  let remove key map = Tree.remove Ord.compare key map
  let merge f first second = Tree.merge Ord.compare f first second
  let union f first second = Tree.union Ord.compare f first second
  let find key map = Tree.find Ord.compare key map
  let find_opt key map = Tree.find_opt Ord.compare key map
  let mem key map = Tree.mem Ord.compare key map
  let split key map = Tree.split Ord.compare key map
  let equal same first second = Tree.equal Ord.compare same first second
  let compare order first second = Tree.compare Ord.compare order first second
  let of_list pairs = Tree.of_list Ord.compare pairs
  let to_seq_from key map = Tree.to_seq_from Ord.compare key map
  let add_seq seq map = Tree.add_seq Ord.compare seq map
  let of_seq seq = Tree.of_seq Ord.compare seq
end
