(** Formats as they exist at run time. The compiler builds these values from literals
    (compiler/lower/primitive/format.rs), so the order of constructors and fields is fixed. *)

(** A value of any type. *)
type opaque

(** One step of a format. [Layout] keeps the text that [Printf] shows for it, and the two that
    open keep the [<...>] that follows them. [Custom] comes only from a ppx: its function, given so many
    arguments, makes the text. *)
type directive =
  | Flush
  | Text of string
  | Convert of spec
  | Layout of layout * string
  | Open_box of directive list
  | Open_tag of directive list
  | Custom of int * (unit -> opaque)

(** [flags] has one bit each, from the lowest, for [-], [0], [+], space, [#] and [_].
    A width or precision is -1 when absent and -2 for [*]. *)
and spec = { conversion : conversion; letter : char; flags : int; width : int; precision : int }

(** [Set] holds one bit for each byte. *)
and conversion =
  | Int | Int32 | Int64 | Nativeint | Float | Char | String | Bool | Counter | Printer | Action | Reader
  | Set of string
  | Format_type of directive list
  | Substitution of directive list

and layout =
  | Close_box | Close_tag | Flush_only | Newline | Flush_newline | Escape | Stop
  | Break of int * int
  | Size of int

(** The directives and their source. *)
type t = { directives : directive list; source : string }

(** Forgets the types. *)
external untyped : ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6 -> t = "%identity"

(** Claims the types, which the caller must have checked. *)
external typed : t -> ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6 = "%identity"
