(** Immutable linked lists. No function uses stack in proportion to a list. *)

type 'a t = 'a list = [] | (::) of 'a * 'a list

(** The number of items. *)
val length : 'a list -> int

(** Compare lengths, walking no further than needed. *)
val compare_lengths : 'a list -> 'b list -> int
val compare_length_with : 'a list -> int -> int

(** Whether there is no item. *)
val is_empty : 'a list -> bool

(** [x :: list]. *)
val cons : 'a -> 'a list -> 'a list

(** The first item, and the others. Raise [Failure] on an empty list. *)
val hd : 'a list -> 'a
val tl : 'a list -> 'a list

(** The item at an index from 0. Past the end: [Failure] or [None]; below 0: [Invalid_argument]. *)
val nth : 'a list -> int -> 'a
val nth_opt : 'a list -> int -> 'a option

(** In the opposite order. *)
val rev : 'a list -> 'a list

(** The results of a function on 0, 1, ... up to a length. *)
val init : int -> (int -> 'a) -> 'a list

(** Join two lists; [rev_append] reverses the first. *)
val append : 'a list -> 'a list -> 'a list
val rev_append : 'a list -> 'a list -> 'a list

(** Join many lists. *)
val concat : 'a list list -> 'a list
val flatten : 'a list list -> 'a list

(** Item by item, with a given test or order. A prefix comes first. *)
val equal : ('a -> 'a -> bool) -> 'a list -> 'a list -> bool
val compare : ('a -> 'a -> int) -> 'a list -> 'a list -> int

(** Call a function on each item in order. Here and below, a name in [i] passes the index too. *)
val iter : ('a -> unit) -> 'a list -> unit
val iteri : (int -> 'a -> unit) -> 'a list -> unit

(** The results of a function, called in order. *)
val map : ('a -> 'b) -> 'a list -> 'b list
val mapi : (int -> 'a -> 'b) -> 'a list -> 'b list
val rev_map : ('a -> 'b) -> 'a list -> 'b list

(** The results that are [Some]. *)
val filter_map : ('a -> 'b option) -> 'a list -> 'b list

(** The results, joined. *)
val concat_map : ('a -> 'b list) -> 'a list -> 'b list

(** Maps, passing a state from item to item. *)
val fold_left_map : ('acc -> 'a -> 'acc * 'b) -> 'acc -> 'a list -> 'acc * 'b list

(** Combine the items from the first, or from the last. *)
val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a list -> 'acc
val fold_right : ('a -> 'acc -> 'acc) -> 'a list -> 'acc -> 'acc

(** The same over two lists in step. Raise [Invalid_argument] when the lengths differ. *)
val iter2 : ('a -> 'b -> unit) -> 'a list -> 'b list -> unit
val map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
val rev_map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
val fold_left2 : ('acc -> 'a -> 'b -> 'acc) -> 'acc -> 'a list -> 'b list -> 'acc
val fold_right2 : ('a -> 'b -> 'acc -> 'acc) -> 'a list -> 'b list -> 'acc -> 'acc

(** Whether every item, or some item, passes. They stop as soon as they know. *)
val for_all : ('a -> bool) -> 'a list -> bool
val exists : ('a -> bool) -> 'a list -> bool
val for_all2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
val exists2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool

(** Membership under [compare], or under [==]. *)
val mem : 'a -> 'a list -> bool
val memq : 'a -> 'a list -> bool

(** The first item that passes, or its index. [find] raises [Not_found]. *)
val find : ('a -> bool) -> 'a list -> 'a
val find_opt : ('a -> bool) -> 'a list -> 'a option
val find_index : ('a -> bool) -> 'a list -> int option

(** The first result that is [Some]. *)
val find_map : ('a -> 'b option) -> 'a list -> 'b option
val find_mapi : (int -> 'a -> 'b option) -> 'a list -> 'b option

(** The items that pass, in order. *)
val filter : ('a -> bool) -> 'a list -> 'a list
val find_all : ('a -> bool) -> 'a list -> 'a list
val filteri : (int -> 'a -> bool) -> 'a list -> 'a list

(** The first so many items, or the rest. A negative count raises [Invalid_argument]. *)
val take : int -> 'a list -> 'a list
val drop : int -> 'a list -> 'a list

(** The longest prefix that passes, or the rest. *)
val take_while : ('a -> bool) -> 'a list -> 'a list
val drop_while : ('a -> bool) -> 'a list -> 'a list

(** Splits in two, keeping the order. *)
val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
val partition_map : ('a -> ('b, 'c) Either.t) -> 'a list -> 'b list * 'c list

(** Look up the first pair with a key, under [compare] or, with a [q], under [==]. *)
val assoc : 'a -> ('a * 'b) list -> 'b
val assoc_opt : 'a -> ('a * 'b) list -> 'b option
val assq : 'a -> ('a * 'b) list -> 'b
val assq_opt : 'a -> ('a * 'b) list -> 'b option
val mem_assoc : 'a -> ('a * 'b) list -> bool
val mem_assq : 'a -> ('a * 'b) list -> bool

(** Without the first pair that has the key. *)
val remove_assoc : 'a -> ('a * 'b) list -> ('a * 'b) list
val remove_assq : 'a -> ('a * 'b) list -> ('a * 'b) list

(** Between a list of pairs and a pair of lists of one length. *)
val split : ('a * 'b) list -> 'a list * 'b list
val combine : 'a list -> 'b list -> ('a * 'b) list

(** A stable sort in increasing order. *)
val sort : ('a -> 'a -> int) -> 'a list -> 'a list
val stable_sort : ('a -> 'a -> int) -> 'a list -> 'a list
val fast_sort : ('a -> 'a -> int) -> 'a list -> 'a list

(** Sorts, and keeps the first of equal items. *)
val sort_uniq : ('a -> 'a -> int) -> 'a list -> 'a list

(** Merges two sorted lists; of equal items, those of the first come first. *)
val merge : ('a -> 'a -> int) -> 'a list -> 'a list -> 'a list

(** To and from a sequence. *)
val to_seq : 'a list -> 'a Seq.t
val of_seq : 'a Seq.t -> 'a list
