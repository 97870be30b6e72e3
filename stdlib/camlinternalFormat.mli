(** Between OCaml's constructors for formats and mlc's directives, and the most used of what OCaml builds on them. *)

open CamlinternalFormatBasics

(** The compiler calls these where the constructor [Format] is matched and applied. *)
val of_directives : CamlinternalDirective.directive list -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
val to_directives : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> CamlinternalDirective.directive list

(** The text that stands for a hint in a format. *)
val string_of_formatting_lit : formatting_lit -> string

(** What is to be printed, the last first. *)
type ('b, 'c) acc_formatting_gen = Acc_open_tag of ('b, 'c) acc | Acc_open_box of ('b, 'c) acc

and ('b, 'c) acc =
  | Acc_formatting_lit of ('b, 'c) acc * formatting_lit
  | Acc_formatting_gen of ('b, 'c) acc * ('b, 'c) acc_formatting_gen
  | Acc_string_literal of ('b, 'c) acc * string
  | Acc_char_literal of ('b, 'c) acc * char
  | Acc_data_string of ('b, 'c) acc * string
  | Acc_data_char of ('b, 'c) acc * char
  | Acc_delay of ('b, 'c) acc * ('b -> 'c)
  | Acc_flush of ('b, 'c) acc
  | Acc_invalid_arg of ('b, 'c) acc * string
  | End_of_acc

(** [make_printf finish earlier steps] takes the arguments of [steps], and calls [finish] with all that is to be
    printed. All text comes as [Acc_data_string]. *)
val make_printf : (('b, 'c) acc -> 'd) -> ('b, 'c) acc -> ('a, 'b, 'c, 'c, 'c, 'd) fmt -> 'a

(** Steps whose arguments are unknown. *)
type ('b, 'c, 'e, 'f) fmt_ebb = Fmt_EBB : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('b, 'c, 'e, 'f) fmt_ebb

(** Parses a format, or raises [Failure]. A flag that means nothing to its conversion is always dropped. *)
val fmt_ebb_of_string : ?legacy_behavior:bool -> string -> ('b, 'c, 'e, 'f) fmt_ebb

(** The offset and the kind of a box that is described as in ["hov 2"], or [Failure]. *)
val open_box_of_string : string -> int * block_type
