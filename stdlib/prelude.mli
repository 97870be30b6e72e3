(** The standard type classes. Tuples, lists, arrays, records and variants get [Show], [Eq], [Ord] and
    [Hash] from their parts. *)

(** Values with a text: OCaml source on one line. *)
class Show 'a = sig
  val show : 'a -> string
end

(** Equality. *)
class Eq 'a = sig
  val ( = ) : 'a -> 'a -> bool
  val ( <> ) : 'a -> 'a -> bool
end

(** Ordering. Only [compare] must be defined. *)
class Ord 'a when Eq 'a = sig
  val compare : 'a -> 'a -> int
  val ( < ) : 'a -> 'a -> bool
  val ( <= ) : 'a -> 'a -> bool
  val ( > ) : 'a -> 'a -> bool
  val ( >= ) : 'a -> 'a -> bool
  val min : 'a -> 'a -> 'a
  val max : 'a -> 'a -> 'a
end

(** Hashing: equal values have equal hashes. *)
class Hash 'a = sig
  val hash : 'a -> int
end

(** Arithmetic, on [int], [float], [int32] and [int64]. *)
class Num 'a = sig
  val ( + ) : 'a -> 'a -> 'a
  val ( - ) : 'a -> 'a -> 'a
  val ( * ) : 'a -> 'a -> 'a
  val ( / ) : 'a -> 'a -> 'a
  val ( ~- ) : 'a -> 'a
  val of_int : int -> 'a
end

(** Containers whose items can be mapped. *)
class Functor 'f = sig
  val fmap : ('a -> 'b) -> 'a 'f -> 'b 'f
end

(** Functors that can hold a plain value, and apply what they hold. *)
class Applicative 'f when Functor 'f = sig
  val pure : 'a -> 'a 'f
  val ( <*> ) : ('a -> 'b) 'f -> 'a 'f -> 'b 'f
end

(** Computations in sequence, where the next may depend on the result of the last. *)
class Monad 'm when Applicative 'm = sig
  val ( >>= ) : 'a 'm -> ('a -> 'b 'm) -> 'b 'm
end

(** Collections that a [for] loop can walk. *)
class Iter 'c 'e when 'c -> 'e = sig
  val fold : ('acc -['r]-> 'e -['r]-> 'acc) -> 'acc -> 'c -['r]-> 'acc
end

(** Prints [show x] as a line. *)
val println : 'a -> unit when Show 'a

(** [>>=] as a binding. *)
val ( let* ) : 'a 'm -> ('a -> 'b 'm) -> 'b 'm when Monad 'm

(** [fmap] as a binding. *)
val ( let+ ) : 'a 'f -> ('a -> 'b) -> 'b 'f when Functor 'f

(** Actions as values. *)
module IO : sig
  (** An action that gives an ['a]. It does nothing until it is run. *)
  type 'a t

  (** Performs an action. *)
  val run : 'a t -> 'a

  (** Prints a line. *)
  val print : string -> unit t

  (** Reads a line, or gives [None] at the end of the input. *)
  val read_line : string option t
end

(** [Stdlib.Map], and maps that need no functor. Each function is as in [Map.S]. *)
module Map : sig
  include module type of struct include Stdlib.Map end

  type ('k, 'v) t = ('k, 'v) CamlinternalMap.t

  val empty : ('k, 'a) t
  val add : 'k -> 'a -> ('k, 'a) t -> ('k, 'a) t when Ord 'k
  val add_to_list : 'k -> 'a -> ('k, 'a list) t -> ('k, 'a list) t when Ord 'k
  val update : 'k -> ('a option -> 'a option) -> ('k, 'a) t -> ('k, 'a) t when Ord 'k
  val singleton : 'k -> 'a -> ('k, 'a) t
  val remove : 'k -> ('k, 'a) t -> ('k, 'a) t when Ord 'k
  val merge : ('k -> 'a option -> 'b option -> 'c option) -> ('k, 'a) t -> ('k, 'b) t -> ('k, 'c) t when Ord 'k
  val union : ('k -> 'a -> 'a -> 'a option) -> ('k, 'a) t -> ('k, 'a) t -> ('k, 'a) t when Ord 'k
  val cardinal : ('k, 'a) t -> int
  val bindings : ('k, 'a) t -> ('k * 'a) list
  val min_binding : ('k, 'a) t -> ('k * 'a)
  val min_binding_opt : ('k, 'a) t -> ('k * 'a) option
  val max_binding : ('k, 'a) t -> ('k * 'a)
  val max_binding_opt : ('k, 'a) t -> ('k * 'a) option
  val choose : ('k, 'a) t -> ('k * 'a)
  val choose_opt : ('k, 'a) t -> ('k * 'a) option
  val find : 'k -> ('k, 'a) t -> 'a when Ord 'k
  val find_opt : 'k -> ('k, 'a) t -> 'a option when Ord 'k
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
  val split : 'k -> ('k, 'a) t -> ('k, 'a) t * 'a option * ('k, 'a) t when Ord 'k
  val is_empty : ('k, 'a) t -> bool
  val mem : 'k -> ('k, 'a) t -> bool when Ord 'k
  val equal : ('a -> 'a -> bool) -> ('k, 'a) t -> ('k, 'a) t -> bool when Ord 'k
  val compare : ('a -> 'a -> int) -> ('k, 'a) t -> ('k, 'a) t -> int when Ord 'k
  val for_all : ('k -> 'a -> bool) -> ('k, 'a) t -> bool
  val exists : ('k -> 'a -> bool) -> ('k, 'a) t -> bool
  val to_list : ('k, 'a) t -> ('k * 'a) list
  val of_list : ('k * 'a) list -> ('k, 'a) t when Ord 'k
  val to_seq : ('k, 'a) t -> ('k * 'a) Seq.t
  val to_rev_seq : ('k, 'a) t -> ('k * 'a) Seq.t
  val to_seq_from : 'k -> ('k, 'a) t -> ('k * 'a) Seq.t when Ord 'k
  val add_seq : ('k * 'a) Seq.t -> ('k, 'a) t -> ('k, 'a) t when Ord 'k
  val of_seq : ('k * 'a) Seq.t -> ('k, 'a) t when Ord 'k
end

(* Opening this module hides none of a program's own names with those that follow. *)
[@@@mlc.gives_way]

(** Values that can be joined. [<+>] is associative, and [neutral] changes nothing on either side of it. *)
class Monoid 'a = sig
  val neutral : 'a
  val ( <+> ) : 'a -> 'a -> 'a

  (** Joins them in order. It has a default. *)
  val combine_all : 'a list -> 'a
end

(** Computations that can fail, or give several answers. *)
class Alternative 'f when Applicative 'f = sig
  (** The first, or else the second. *)
  val ( <|> ) : 'a 'f -> 'a 'f -> 'a 'f
end

(** Containers that can be mapped by a computation. *)
class Traversable 't when Functor 't = sig
  (** Runs the computation for each item in order, and puts the results in their places. *)
  val traverse : ('a -> 'b 'f) -> 'a 't -> 'b 't 'f when Applicative 'f
end

(** [fmap] as an operator. *)
val ( <$> ) : ('a -> 'b) -> 'a 'f -> 'b 'f when Functor 'f

(** Both in order, for the result of the one that the arrow points at. *)
val ( <* ) : 'a 'f -> 'b 'f -> 'a 'f when Applicative 'f
val ( *> ) : 'a 'f -> 'b 'f -> 'b 'f when Applicative 'f

(** Both in order, for the result of the second. *)
val ( >> ) : 'a 'm -> 'b 'm -> 'b 'm when Monad 'm

(** Both in order, for the pair of their results. *)
val ( and+ ) : 'a 'f -> 'b 'f -> ('a * 'b) 'f when Applicative 'f
val ( and* ) : 'a 'f -> 'b 'f -> ('a * 'b) 'f when Applicative 'f

(** Runs the computations in order, and puts the results in their places. *)
val sequence : 'a 'f 't -> 'a 't 'f when Traversable 't, Applicative 'f

(** Runs the computation for each item in order. *)
val for_each : ('e -> unit 'f) -> 'c -> unit 'f when Iter 'c 'e, Applicative 'f

(** Joins what the function gives for each item, in order. *)
val fold_map : ('e -> 'm) -> 'c -> 'm when Iter 'c 'e, Monoid 'm

(** The items, in order. *)
val to_list : 'c -> 'e list when Iter 'c 'e

(** The total of the items. *)
val sum : 'c -> 'e when Iter 'c 'e, Num 'e

(** Integers at equal distances. *)
type range

(** [range a b] goes from [a] to just before [b], by a [step] that is 1 unless it is given, and may be negative.
    @raise Invalid_argument if [step] is 0. *)
val range : ?step:int -> int -> int -> range

(** [Stdlib.Set], and sets that need no functor. Each function is as in [Set.S]. *)
module Set : sig
  include module type of struct include Stdlib.Set end

  type !+'a t

  val empty : 'a t
  val add : 'a -> 'a t -> 'a t when Ord 'a
  val singleton : 'a -> 'a t
  val remove : 'a -> 'a t -> 'a t when Ord 'a
  val union : 'a t -> 'a t -> 'a t when Ord 'a
  val inter : 'a t -> 'a t -> 'a t when Ord 'a
  val disjoint : 'a t -> 'a t -> bool when Ord 'a
  val diff : 'a t -> 'a t -> 'a t when Ord 'a
  val cardinal : 'a t -> int
  val elements : 'a t -> 'a list
  val min_elt : 'a t -> 'a
  val min_elt_opt : 'a t -> 'a option
  val max_elt : 'a t -> 'a
  val max_elt_opt : 'a t -> 'a option
  val choose : 'a t -> 'a
  val choose_opt : 'a t -> 'a option
  val find : 'a -> 'a t -> 'a when Ord 'a
  val find_opt : 'a -> 'a t -> 'a option when Ord 'a
  val find_first : ('a -> bool) -> 'a t -> 'a
  val find_first_opt : ('a -> bool) -> 'a t -> 'a option
  val find_last : ('a -> bool) -> 'a t -> 'a
  val find_last_opt : ('a -> bool) -> 'a t -> 'a option
  val iter : ('a -> unit) -> 'a t -> unit
  val fold : ('a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  val map : ('a -> 'b) -> 'a t -> 'b t when Ord 'b
  val filter : ('a -> bool) -> 'a t -> 'a t
  val filter_map : ('a -> 'b option) -> 'a t -> 'b t when Ord 'b
  val partition : ('a -> bool) -> 'a t -> 'a t * 'a t
  val split : 'a -> 'a t -> 'a t * bool * 'a t when Ord 'a
  val is_empty : 'a t -> bool
  val mem : 'a -> 'a t -> bool when Ord 'a
  val equal : 'a t -> 'a t -> bool when Ord 'a
  val compare : 'a t -> 'a t -> int when Ord 'a
  val subset : 'a t -> 'a t -> bool when Ord 'a
  val for_all : ('a -> bool) -> 'a t -> bool
  val exists : ('a -> bool) -> 'a t -> bool
  val to_list : 'a t -> 'a list
  val of_list : 'a list -> 'a t when Ord 'a
  val to_seq_from : 'a -> 'a t -> 'a Seq.t when Ord 'a
  val to_seq : 'a t -> 'a Seq.t
  val to_rev_seq : 'a t -> 'a Seq.t
  val add_seq : 'a Seq.t -> 'a t -> 'a t when Ord 'a
  val of_seq : 'a Seq.t -> 'a t when Ord 'a
end
