(** What [Printf] and [Format] share: turning arguments into text, and collecting the arguments of a
    format. The compiler calls the [of_] functions directly for a literal format. *)

open CamlinternalDirective

(** The bits of a conversion's flags. *)
val left_flag : int
val zeros_flag : int
val plus_flag : int
val space_flag : int
val alternate_flag : int
val skip_flag : int

(** The two special widths and precisions. *)
val absent : int
val star : int

(** Each makes the text of one argument. A [*] in the [spec] must have been replaced. *)
val of_int : spec -> int -> string
val of_int32 : spec -> int32 -> string
val of_int64 : spec -> int64 -> string
val of_nativeint : spec -> nativeint -> string
val of_float : spec -> float -> string
val of_char : spec -> char -> string
val of_string : spec -> string -> string
val of_bool : spec -> bool -> string

(** The conversions that a format consumes, one canonical letter for each type: what [%{ %}] prints. *)
val signature : directive list -> string

(** A format with its arguments filled in. A [Call] is a [%a] or [%t] that awaits its channel. *)
type piece =
  | Flushing
  | Data of string
  | Call of (Obj.t -> Obj.t)
  | Hint of layout * string
  | Box of piece list
  | Tag of piece list

(** [collect finish format] takes the format's arguments one by one, and then calls [finish]. *)
val collect : (piece list -> 'r) -> ('a, 'b, 'c, 'd, 'e, 'r) format6 -> 'a

(** As [collect], but converts nothing. *)
val discard : (unit -> 'r) -> ('a, 'b, 'c, 'd, 'e, 'r) format6 -> 'a
