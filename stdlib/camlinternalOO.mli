(** The part of OCaml's module that does not depend on how classes are built. *)

(** OCaml's number for the name of a method, which is also that of a variant's tag. *)
type tag

val public_method_label : string -> tag
val copy : (< .. > as 'a) -> 'a
