(** Mutable arrays, indexed from 0. A range is a start and a length; a bad one raises [Invalid_argument]. *)

type 'a t = 'a array

(** The number of items. *)
external length : 'a array -> int = "%array_length"

(** [a.(i)] and [a.(i) <- x]. *)
external get : 'a array -> int -> 'a = "%array_safe_get"
external set : 'a array -> int -> 'a -> unit = "%array_safe_set"

(** An array whose items are all the same value. *)
external make : int -> 'a -> 'a array = "caml_make_vect"

(** An array of floats that hold anything. *)
external create_float : int -> float array = "caml_floatarray_create"

(** The results of a function on 0, 1, ... up to a length. *)
val init : int -> (int -> 'a) -> 'a array

(** An array of distinct rows, by their number and their length. *)
val make_matrix : int -> int -> 'a -> 'a array array
val init_matrix : int -> int -> (int -> int -> 'a) -> 'a array array

(** Joined copies. *)
val append : 'a array -> 'a array -> 'a array
val concat : 'a array list -> 'a array

(** A copy of a range, or of all. *)
val sub : 'a array -> int -> int -> 'a array
val copy : 'a array -> 'a array

(** Sets each item of a range. *)
val fill : 'a array -> int -> int -> 'a -> unit

(** [blit source from target at length] copies a range; the two may overlap. *)
val blit : 'a array -> int -> 'a array -> int -> int -> unit

(** To and from a list. *)
val to_list : 'a array -> 'a list
val of_list : 'a list -> 'a array

(** Call a function on each item in order. Here and below, a name in [i] passes the index too. *)
val iter : ('a -> unit) -> 'a array -> unit
val iteri : (int -> 'a -> unit) -> 'a array -> unit

(** The results of a function, in a new array or in place. *)
val map : ('a -> 'b) -> 'a array -> 'b array
val map_inplace : ('a -> 'a) -> 'a array -> unit
val mapi : (int -> 'a -> 'b) -> 'a array -> 'b array
val mapi_inplace : (int -> 'a -> 'a) -> 'a array -> unit

(** Combine the items from the first or the last; [fold_left_map] also maps. *)
val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a array -> 'acc
val fold_left_map : ('acc -> 'a -> 'acc * 'b) -> 'acc -> 'a array -> 'acc * 'b array
val fold_right : ('a -> 'acc -> 'acc) -> 'a array -> 'acc -> 'acc

(** Over two arrays of one length. *)
val iter2 : ('a -> 'b -> unit) -> 'a array -> 'b array -> unit
val map2 : ('a -> 'b -> 'c) -> 'a array -> 'b array -> 'c array

(** Whether every item, or some item, passes. *)
val for_all : ('a -> bool) -> 'a array -> bool
val exists : ('a -> bool) -> 'a array -> bool
val for_all2 : ('a -> 'b -> bool) -> 'a array -> 'b array -> bool
val exists2 : ('a -> 'b -> bool) -> 'a array -> 'b array -> bool

(** Membership under [compare], or under [==]. *)
val mem : 'a -> 'a array -> bool
val memq : 'a -> 'a array -> bool

(** The first item that passes, its index, or the first result that is [Some]. *)
val find_opt : ('a -> bool) -> 'a array -> 'a option
val find_index : ('a -> bool) -> 'a array -> int option
val find_map : ('a -> 'b option) -> 'a array -> 'b option
val find_mapi : (int -> 'a -> 'b option) -> 'a array -> 'b option

(** Between an array of pairs and a pair of arrays. *)
val split : ('a * 'b) array -> 'a array * 'b array
val combine : 'a array -> 'b array -> ('a * 'b) array

(** A stable merge sort in place, which borrows a copy of the array. *)
val sort : ('a -> 'a -> int) -> 'a array -> unit
val stable_sort : ('a -> 'a -> int) -> 'a array -> unit
val fast_sort : ('a -> 'a -> int) -> 'a array -> unit

(** A uniform shuffle in place, where [rand n] is from 0 to [n - 1]. *)
val shuffle : rand:(int -> int) -> 'a array -> unit

(** To and from a sequence. Items are read as it is walked. *)
val to_seq : 'a array -> 'a Seq.t
val to_seqi : 'a array -> (int * 'a) Seq.t
val of_seq : 'a Seq.t -> 'a array

(** With no check of the index. *)
external unsafe_get : 'a array -> int -> 'a = "%array_unsafe_get"
external unsafe_set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"

(** The primitives of [Float.Array]. *)
module Floatarray : sig
  external create : int -> floatarray = "caml_floatarray_create"
  external length : floatarray -> int = "%floatarray_length"
  external get : floatarray -> int -> float = "%floatarray_safe_get"
  external set : floatarray -> int -> float -> unit = "%floatarray_safe_set"
  external unsafe_get : floatarray -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : floatarray -> int -> float -> unit = "%floatarray_unsafe_set"
end
