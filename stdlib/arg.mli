(** Command lines. *)

(** What an option does with the words after it. *)
type spec =
  | Unit of (unit -> unit)
  | Bool of (bool -> unit)
  | Set of bool ref
  | Clear of bool ref
  | String of (string -> unit)
  | Set_string of string ref
  | Int of (int -> unit)
  | Set_int of int ref
  | Float of (float -> unit)
  | Set_float of float ref
  | Tuple of spec list
  | Symbol of string list * (string -> unit)
  | Rest of (string -> unit)
  | Rest_all of (string list -> unit)
  | Expand of (string -> string array)
type key = string
type doc = string
type usage_msg = string
type anon_fun = (string -> unit)

(** Parse [Sys.argv], by options, a function for other words, and a usage line. Exit after an error or
    [-help]. *)
val parse : (key * spec * doc) list -> anon_fun -> usage_msg -> unit
val parse_dynamic : (key * spec * doc) list ref -> anon_fun -> usage_msg -> unit

(** Parse given words, and raise [Bad] or [Help]. *)
val parse_argv : ?current:int ref -> string array -> (key * spec * doc) list -> anon_fun -> usage_msg -> unit
val parse_argv_dynamic :
  ?current:int ref -> string array -> (key * spec * doc) list ref -> anon_fun -> string -> unit

(** The same, allowing [Expand]. *)
val parse_and_expand_argv_dynamic :
  int ref -> string array ref -> (key * spec * doc) list ref -> anon_fun -> string -> unit
val parse_expand : (key * spec * doc) list -> anon_fun -> usage_msg -> unit

(** Carries the usage text. *)
exception Help of string

(** Carries an error. An action may raise it too. *)
exception Bad of string

(** The list of options, on [stderr] or as text. *)
val usage : (key * spec * doc) list -> usage_msg -> unit
val usage_string : (key * spec * doc) list -> usage_msg -> string

(** Lines up the descriptions, each of which starts after a tab or the first space. *)
val align : ?limit:int -> (key * spec * doc) list -> (key * spec * doc) list

(** The index of the word being parsed. *)
val current : int ref

(** Files of words, each ended by a newline or, with [0], a zero byte. *)
val read_arg : string -> string array
val read_arg0 : string -> string array
val write_arg : string -> string array -> unit
val write_arg0 : string -> string array -> unit
