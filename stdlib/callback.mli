(** Values that C stubs find by name, with [caml_named_value]. A later registration replaces an earlier one. *)

external register : string -> 'a -> unit = "caml_register_named_value"

(** Registers the constructor of this exception, for [caml_raise_constant] and its kin. *)
val register_exception : string -> exn -> unit
