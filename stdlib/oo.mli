(** Operations on any object. *)

(** An object with the same methods, and variables that start with the same values. It has a number of its own. *)
val copy : (< .. > as 'a) -> 'a

(** A number that no other object of this run has. Comparing and hashing go by it. *)
external id : < .. > -> int = "%field1"

(** OCaml's number for the name of a method. The two are the same. *)
val public_method_label : string -> CamlinternalOO.tag
val new_method : string -> CamlinternalOO.tag
