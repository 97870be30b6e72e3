(** Formats back into text. *)

(** Text that parses to these directives. A [Custom] one is written as [%?] for each of its arguments. *)
val source : CamlinternalDirective.directive list -> string
