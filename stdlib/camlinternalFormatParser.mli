(** Formats that are only known at run time. It follows compiler/syntax/format.rs. *)

(** Raises [Failure] when the text is not a format. *)
val parse : string -> CamlinternalDirective.directive list

(** Also raises [Failure] when it has another type than the model. *)
val parse_like : string -> CamlinternalDirective.t -> CamlinternalDirective.t
