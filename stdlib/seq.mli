(** Sequences on demand. One is computed anew each time that it is walked. *)

type 'a t = unit -> 'a node
and +'a node = | Nil | Cons of 'a * 'a t

(** Look at the first item. *)
val is_empty : 'a t -> bool
val uncons : 'a t -> ('a * 'a t) option

(** Walk to the end. *)
val length : 'a t -> int
val iter : ('a -> unit) -> 'a t -> unit
val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
val iteri : (int -> 'a -> unit) -> 'a t -> unit
val fold_lefti : ('acc -> int -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc

(** Walk until the answer is known. *)
val for_all : ('a -> bool) -> 'a t -> bool
val exists : ('a -> bool) -> 'a t -> bool
val find : ('a -> bool) -> 'a t -> 'a option
val find_index : ('a -> bool) -> 'a t -> int option
val find_map : ('a -> 'b option) -> 'a t -> 'b option
val find_mapi : (int -> 'a -> 'b option) -> 'a t -> 'b option

(** Walk two sequences in step, to the end of the shorter. *)
val iter2 : ('a -> 'b -> unit) -> 'a t -> 'b t -> unit
val fold_left2 : ('acc -> 'a -> 'b -> 'acc) -> 'acc -> 'a t -> 'b t -> 'acc
val for_all2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool
val exists2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool

(** Item by item. A prefix comes first. *)
val equal : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool
val compare : ('a -> 'b -> int) -> 'a t -> 'b t -> int

(** Sequences of no item, of one, and of one more. *)
val empty : 'a t
val return : 'a -> 'a t
val cons : 'a -> 'a t -> 'a t

(** The results of a function on 0, 1, ... up to a length. *)
val init : int -> (int -> 'a) -> 'a t

(** The items that a step makes from a state, until it gives [None]. *)
val unfold : ('b -> ('a * 'b) option) -> 'b -> 'a t

(** Endless sequences: one value, a function's results, a sequence over again, and [x], [f x], [f (f x)]... *)
val repeat : 'a -> 'a t
val forever : (unit -> 'a) -> 'a t
val cycle : 'a t -> 'a t
val iterate : ('a -> 'a) -> 'a -> 'a t

(** Transform or select items, when they are demanded. *)
val map : ('a -> 'b) -> 'a t -> 'b t
val mapi : (int -> 'a -> 'b) -> 'a t -> 'b t
val filter : ('a -> bool) -> 'a t -> 'a t
val filter_map : ('a -> 'b option) -> 'a t -> 'b t

(** The successive states of a fold, from the first. *)
val scan : ('b -> 'a -> 'b) -> 'b -> 'a t -> 'b t

(** A prefix, or what follows it. *)
val take : int -> 'a t -> 'a t
val drop : int -> 'a t -> 'a t
val take_while : ('a -> bool) -> 'a t -> 'a t
val drop_while : ('a -> bool) -> 'a t -> 'a t

(** The runs of adjacent equal items. *)
val group : ('a -> 'a -> bool) -> 'a t -> 'a t t

(** Computes each item at most once. *)
val memoize : 'a t -> 'a t

(** [once] raises this when an item is demanded again. *)
exception Forced_twice
val once : 'a t -> 'a t

(** The columns of a sequence of rows. *)
val transpose : 'a t t -> 'a t t

(** One sequence after another. *)
val append : 'a t -> 'a t -> 'a t
val concat : 'a t t -> 'a t
val flat_map : ('a -> 'b t) -> 'a t -> 'b t
val concat_map : ('a -> 'b t) -> 'a t -> 'b t

(** Pair items in step, to the end of the shorter. *)
val zip : 'a t -> 'b t -> ('a * 'b) t
val map2 : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t

(** Items from each in turn. *)
val interleave : 'a t -> 'a t -> 'a t

(** Merges two sorted sequences. *)
val sorted_merge : ('a -> 'a -> int) -> 'a t -> 'a t -> 'a t

(** Every pair, in an order that is fair to endless sequences. *)
val product : 'a t -> 'b t -> ('a * 'b) t
val map_product : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t

(** Two sequences, each of which walks the original. *)
val unzip : ('a * 'b) t -> 'a t * 'b t
val split : ('a * 'b) t -> 'a t * 'b t
val partition_map : ('a -> ('b, 'c) Either.t) -> 'a t -> 'b t * 'c t
val partition : ('a -> bool) -> 'a t -> 'a t * 'a t

(** From and to a function that gives the next item at each call. *)
val of_dispenser : (unit -> 'a option) -> 'a t
val to_dispenser : 'a t -> (unit -> 'a option)

(** Counts up without end. *)
val ints : int -> int t
