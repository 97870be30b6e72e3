(** Regular expressions. A match is remembered until the next search. *)

(** A pattern has [. * + ? ^ $], sets in brackets, and after a backslash: a bar, parentheses, a group's
    number, and [b] for a word's edge. *)
type regexp
val regexp : string -> regexp
val regexp_case_fold : string -> regexp

(** Patterns that match one text exactly. *)
val quote : string -> string
val regexp_string : string -> regexp
val regexp_string_case_fold : string -> regexp

(** Whether a match starts at a position. *)
val string_match : regexp -> string -> int -> bool

(** Where the nearest match starts. Raise [Not_found]. *)
val search_forward : regexp -> string -> int -> int
val search_backward : regexp -> string -> int -> int

(** As [string_match], but the text may end early. *)
val string_partial_match : regexp -> string -> int -> bool

(** The last match, given the text searched. *)
val matched_string : string -> string
val match_beginning : unit -> int
val match_end : unit -> int

(** One of its groups. Raise [Not_found] if it took no part. *)
val matched_group : int -> string -> string
val group_beginning : int -> int
val group_end : int -> int

(** Replace matches by a template, where a backslash and a digit stand for a group. *)
val global_replace : regexp -> string -> string -> string
val replace_first : regexp -> string -> string -> string

(** Replace matches by what a function makes of the whole text. *)
val global_substitute : regexp -> (string -> string) -> string -> string
val substitute_first : regexp -> (string -> string) -> string -> string

(** Fills a template from the last match. *)
val replace_matched : string -> string -> string

(** The fields between matches, ignoring one at each end. A bound limits their number. *)
val split : regexp -> string -> string list
val bounded_split : regexp -> string -> int -> string list

(** The same, with empty fields at the ends. *)
val split_delim : regexp -> string -> string list
val bounded_split_delim : regexp -> string -> int -> string list

(** Fields and delimiters both. *)
type split_result = Text of string | Delim of string
val full_split : regexp -> string -> split_result list
val bounded_full_split : regexp -> string -> int -> split_result list

(** Parts of a string. *)
val string_before : string -> int -> string
val string_after : string -> int -> string
val first_chars : string -> int -> string
val last_chars : string -> int -> string
