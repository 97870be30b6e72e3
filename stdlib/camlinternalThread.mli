(** What threads, domains and locks are made of. In a program that starts no thread, none of it calls the runtime. *)

(** A constant: whether the program can start a thread or a domain. *)
external threads : unit -> bool = "%threads"

(** Replaces what the reference holds, even if other threads do so at once. The function may be called again. *)
val update : 'a ref -> ('a -> 'a) -> unit

(** {1 Waiting} *)

(** A number that threads can wait on. The collector moves it, so they queue under its key. The runtime knows this
    layout. *)
type cell = { mutable word : int; key : int }

val cell : int -> cell

external load : cell -> int = "%atomic_load"
external compare_and_set : cell -> int -> int -> bool = "%atomic_cas"

(** Sleeps until it is woken, unless the cell no longer holds the number. It may also return for no reason. *)
val wait : cell -> int -> unit

(** Wakes at most so many, those that have waited longest first. *)
val wake : cell -> int -> unit

(** {1 Threads and domains} *)

type locals

(** No two domains have the same [id], and no two at one time the same [index]. *)
type domain = { id : int; index : int; locals : locals; mutable exit_actions : (unit -> unit) list }

(** The runtime clears [running] when the thread has ended. That of a domain's first thread waits for the others. *)
type t = { running : cell; number : int; domain : domain }

val self : unit -> t

(** What a mutex holds while this thread has it: an even number, not zero. *)
val mark : unit -> int

val new_domain : id:int -> index:int -> domain

(** Starts a thread in the domain, or gives the system's reason not to. The function must not raise. *)
val start : domain -> (unit -> unit) -> (t, string) result

val join : t -> unit

(** What [Domain.before_first_spawn] and [Domain.at_exit] do, and running those actions. *)
val before_first_spawn : (unit -> unit) -> unit
val prepare_to_spawn : unit -> unit
val at_domain_exit : (unit -> unit) -> unit
val run_exit_actions : unit -> unit

(** [Domain.DLS]. *)
module Local : sig
  type 'a key

  val make : (unit -> 'a) -> 'a key

  (** From now on, a new domain's value is made by its parent, from the parent's own. *)
  val hand_down : 'a key -> ('a -> 'a) -> unit

  val get : 'a key -> 'a
  val set : 'a key -> 'a -> unit

  (** For the parent. The child calls the result, to take its values. *)
  val split : unit -> unit -> unit
end
