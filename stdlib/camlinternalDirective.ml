type opaque

type directive =
  | Flush
  | Text of string
  | Convert of spec
  | Layout of layout * string
  | Open_box of directive list
  | Open_tag of directive list
  | Custom of int * (unit -> opaque)

and spec = { conversion : conversion; letter : char; flags : int; width : int; precision : int }

and conversion =
  | Int | Int32 | Int64 | Nativeint | Float | Char | String | Bool | Counter | Printer | Action | Reader
  | Set of string
  | Format_type of directive list
  | Substitution of directive list

and layout =
  | Close_box | Close_tag | Flush_only | Newline | Flush_newline | Escape | Stop
  | Break of int * int
  | Size of int

type t = { directives : directive list; source : string }

external untyped : ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6 -> t = "%identity"
external typed : t -> ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6 = "%identity"
