(** Events that a library declares for OCaml's tracing. No tracing can be started here, so they go nowhere, as they do in
    OCaml until it is. *)

module Type : sig
  type 'a t
  type span = Begin | End

  val unit : unit t
  val span : span t
  val int : int t

  (** Neither function is ever called. *)
  val register : encode:(bytes -> 'a -> int) -> decode:(bytes -> int -> 'a) -> 'a t
end

module User : sig
  type tag = ..
  type 'value t

  (** Raises [Invalid_argument] if the name has 128 bytes or more, or a zero byte. *)
  val register : string -> tag -> 'value Type.t -> 'value t

  val write : 'value t -> 'value -> unit
  val name : _ t -> string
  val tag : 'a t -> tag
end
