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

(** Takes the arguments, prints nothing, and applies the function. *)
val make_iprintf : ('s -> 'f) -> 's -> ('a, 'b, 'c, 'd, 'e, 'f) fmt -> 'a

(** These print as [Printf]'s [fprintf], [bprintf] and [sprintf] do. *)
val output_acc : out_channel -> (out_channel, unit) acc -> unit
val bufput_acc : Buffer.t -> (Buffer.t, unit) acc -> unit
val strput_acc : Buffer.t -> (unit, string) acc -> unit

(** The letter of a conversion. *)
val char_of_iconv : int_conv -> char

(** A format with these steps, and the plainest one of this type. *)
val string_of_fmt : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> string
val string_of_fmtty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel -> string

(** Sets of characters, with a bit for each. *)
type mutable_char_set = bytes

val create_char_set : unit -> mutable_char_set
val add_in_char_set : mutable_char_set -> char -> unit
val freeze_char_set : mutable_char_set -> char_set
val is_in_char_set : char_set -> char -> bool

(** The characters that are not in the set. *)
val rev_char_set : char_set -> char_set

(** These parse a format that must have the given type, or raise [Failure]. *)
val format_of_string_fmtty : string -> ('a, 'b, 'c, 'd, 'e, 'f) fmtty -> ('a, 'b, 'c, 'd, 'e, 'f) format6
val format_of_string_format : string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6

(** Steps whose arguments are unknown. *)
type ('b, 'c, 'e, 'f) fmt_ebb = Fmt_EBB : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('b, 'c, 'e, 'f) fmt_ebb

(** Parses a format, or raises [Failure]. A flag that means nothing to its conversion is always dropped. *)
val fmt_ebb_of_string : ?legacy_behavior:bool -> string -> ('b, 'c, 'e, 'f) fmt_ebb

(** The offset and the kind of a box that is described as in ["hov 2"], or [Failure]. *)
val open_box_of_string : string -> int * block_type
