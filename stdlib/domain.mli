(** The one domain that a program has. Libraries keep their state in its local storage. *)

type id = private int

val self : unit -> id
val self_index : unit -> int

(** Always true. *)
val is_main_domain : unit -> bool

(** There is nothing to wait for, so it returns at once. *)
val cpu_relax : unit -> unit

(** No domain is ever spawned, so the function is never called. *)
val before_first_spawn : (unit -> unit) -> unit

module DLS : sig
  type 'a key

  (** The function makes the key's value when that is first read, unless it has been set. *)
  val new_key : ?split_from_parent:('a -> 'a) -> (unit -> 'a) -> 'a key

  val get : 'a key -> 'a
  val set : 'a key -> 'a -> unit
end
