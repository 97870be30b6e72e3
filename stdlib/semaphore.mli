(** Semaphores. Unlike a mutex, one may be released by any thread. *)

module Counting : sig
  type t

  (** Raises [Invalid_argument] on a negative count. *)
  val make : int -> t

  (** Adds one. Raises [Sys_error] at [max_int]. *)
  val release : t -> unit

  (** Waits until the count is above zero, and takes one. *)
  val acquire : t -> unit

  (** Takes one if there is one, and says whether there was. *)
  val try_acquire : t -> bool

  val get_value : t -> int
end

(** The same, with a count that stops at one. *)
module Binary : sig
  type t

  val make : bool -> t
  val release : t -> unit
  val acquire : t -> unit
  val try_acquire : t -> bool
end
