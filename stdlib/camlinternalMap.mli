(** The balanced trees behind [Map.Make] and [Prelude.Map]. Each function is as in [Map.S]; those that
    compare keys take the order first. *)

type (!+'k, !+'v) t

val empty : ('k, 'a) t
val add : ('k -> 'k -> int) -> 'k -> 'a -> ('k, 'a) t -> ('k, 'a) t
val add_to_list : ('k -> 'k -> int) -> 'k -> 'a -> ('k, 'a list) t -> ('k, 'a list) t
val update : ('k -> 'k -> int) -> 'k -> ('a option -> 'a option) -> ('k, 'a) t -> ('k, 'a) t
val singleton : 'k -> 'a -> ('k, 'a) t
val remove : ('k -> 'k -> int) -> 'k -> ('k, 'a) t -> ('k, 'a) t
val merge : ('k -> 'k -> int) -> ('k -> 'a option -> 'b option -> 'c option) -> ('k, 'a) t -> ('k, 'b) t -> ('k, 'c) t
val union : ('k -> 'k -> int) -> ('k -> 'a -> 'a -> 'a option) -> ('k, 'a) t -> ('k, 'a) t -> ('k, 'a) t
val cardinal : ('k, 'a) t -> int
val bindings : ('k, 'a) t -> ('k * 'a) list
val min_binding : ('k, 'a) t -> ('k * 'a)
val min_binding_opt : ('k, 'a) t -> ('k * 'a) option
val max_binding : ('k, 'a) t -> ('k * 'a)
val max_binding_opt : ('k, 'a) t -> ('k * 'a) option
val choose : ('k, 'a) t -> ('k * 'a)
val choose_opt : ('k, 'a) t -> ('k * 'a) option
val find : ('k -> 'k -> int) -> 'k -> ('k, 'a) t -> 'a
val find_opt : ('k -> 'k -> int) -> 'k -> ('k, 'a) t -> 'a option
val find_first : ('k -> bool) -> ('k, 'a) t -> 'k * 'a
val find_first_opt : ('k -> bool) -> ('k, 'a) t -> ('k * 'a) option
val find_last : ('k -> bool) -> ('k, 'a) t -> 'k * 'a
val find_last_opt : ('k -> bool) -> ('k, 'a) t -> ('k * 'a) option
val iter : ('k -> 'a -> unit) -> ('k, 'a) t -> unit
val fold : ('k -> 'a -> 'acc -> 'acc) -> ('k, 'a) t -> 'acc -> 'acc
val map : ('a -> 'b) -> ('k, 'a) t -> ('k, 'b) t
val mapi : ('k -> 'a -> 'b) -> ('k, 'a) t -> ('k, 'b) t
val filter : ('k -> 'a -> bool) -> ('k, 'a) t -> ('k, 'a) t
val filter_map : ('k -> 'a -> 'b option) -> ('k, 'a) t -> ('k, 'b) t
val partition : ('k -> 'a -> bool) -> ('k, 'a) t -> ('k, 'a) t * ('k, 'a) t
val split : ('k -> 'k -> int) -> 'k -> ('k, 'a) t -> ('k, 'a) t * 'a option * ('k, 'a) t
val is_empty : ('k, 'a) t -> bool
val mem : ('k -> 'k -> int) -> 'k -> ('k, 'a) t -> bool
val equal : ('k -> 'k -> int) -> ('a -> 'a -> bool) -> ('k, 'a) t -> ('k, 'a) t -> bool
val compare : ('k -> 'k -> int) -> ('a -> 'a -> int) -> ('k, 'a) t -> ('k, 'a) t -> int
val for_all : ('k -> 'a -> bool) -> ('k, 'a) t -> bool
val exists : ('k -> 'a -> bool) -> ('k, 'a) t -> bool
val to_list : ('k, 'a) t -> ('k * 'a) list
val of_list : ('k -> 'k -> int) -> ('k * 'a) list -> ('k, 'a) t
val to_seq : ('k, 'a) t -> ('k * 'a) Seq.t
val to_rev_seq : ('k, 'a) t -> ('k * 'a) Seq.t
val to_seq_from : ('k -> 'k -> int) -> 'k -> ('k, 'a) t -> ('k * 'a) Seq.t
val add_seq : ('k -> 'k -> int) -> ('k * 'a) Seq.t -> ('k, 'a) t -> ('k, 'a) t
val of_seq : ('k -> 'k -> int) -> ('k * 'a) Seq.t -> ('k, 'a) t
