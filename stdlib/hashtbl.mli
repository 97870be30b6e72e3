(** Mutable hash tables, which iterate in OCaml's order. A newer binding hides an older one of the same
    key. *)

type (!'a, !'b) t

(** An empty table, with a guess at its size. [random] seeds its hash unpredictably. *)
val create : ?random:bool -> int -> ('a, 'b) t

(** Empty a table; [reset] also shrinks it. *)
val clear : ('a, 'b) t -> unit
val reset : ('a, 'b) t -> unit

(** A table with the same bindings. *)
val copy : ('a, 'b) t -> ('a, 'b) t

(** Adds a binding, hiding any other of the key. *)
val add : ('a, 'b) t -> 'a -> 'b -> unit

(** The current binding, or all from the newest. [find] raises [Not_found]. *)
val find : ('a, 'b) t -> 'a -> 'b
val find_opt : ('a, 'b) t -> 'a -> 'b option
val find_all : ('a, 'b) t -> 'a -> 'b list
val mem : ('a, 'b) t -> 'a -> bool

(** Removes the current binding, which uncovers the one before. *)
val remove : ('a, 'b) t -> 'a -> unit

(** Changes the current binding, or adds one. *)
val replace : ('a, 'b) t -> 'a -> 'b -> unit

(** Visit every binding. The table should not change meanwhile, but through [filter_map_inplace]'s result. *)
val iter : ('a -> 'b -> unit) -> ('a, 'b) t -> unit
val filter_map_inplace : ('a -> 'b -> 'b option) -> ('a, 'b) t -> unit
val fold : ('a -> 'b -> 'acc -> 'acc) -> ('a, 'b) t -> 'acc -> 'acc

(** The number of bindings, hidden ones included. *)
val length : ('a, 'b) t -> int

(** Whether [random] is the default. *)
val randomize : unit -> unit
val is_randomized : unit -> bool

(** A copy whose keys are hashed anew. *)
val rebuild : ?random:bool -> ('a, 'b) t -> ('a, 'b) t

(** How full the buckets are. The histogram counts the buckets of each length. *)
type statistics = { num_bindings : int; num_buckets : int; max_bucket_length : int; bucket_histogram : int array }
val stats : ('a, 'b) t -> statistics

(** To and from sequences. [of_seq] replaces. *)
val to_seq : ('a,'b) t -> ('a * 'b) Seq.t
val to_seq_keys : ('a,_) t -> 'a Seq.t
val to_seq_values : (_,'b) t -> 'b Seq.t
val add_seq : ('a,'b) t -> ('a * 'b) Seq.t -> unit
val replace_seq : ('a,'b) t -> ('a * 'b) Seq.t -> unit
val of_seq : ('a * 'b) Seq.t -> ('a, 'b) t

(** Keys with their own equality. Equal keys must have equal hashes. *)
module type HashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : t -> int
end

(** The functions above, for one type of key. *)
module type S = sig
  type key
  type !'a t
  val create : int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : _ t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

(** Tables with a given hash and equality. *)
module Make (H : HashedType) : S with type key = H.t

(** Keys whose hash takes a seed. *)
module type SeededHashedType = sig
  type t
  val equal : t -> t -> bool
  val seeded_hash : int -> t -> int
end

(** As [S], with random seeds. *)
module type SeededS = sig
  type key
  type !'a t
  val create : ?random:bool -> int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : _ t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

(** Tables with a given seeded hash and equality. *)
module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t

(** A structural hash from 0 to 2{^30} - 1, of a value's first ten meaningful parts. *)
val hash : 'a -> int
val seeded_hash : int -> 'a -> int

(** With limits on the meaningful parts, and on all the parts visited. *)
val hash_param : int -> int -> 'a -> int
val seeded_hash_param : int -> int -> int -> 'a -> int
