(** Operations on any object. *)

(** An object with the same methods, and variables that start with the same values. It has a number of its own. *)
val copy : (< .. > as 'a) -> 'a

(** A number that no other object of this run has. Comparing and hashing go by it. *)
external id : < .. > -> int = "%field1"
