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
