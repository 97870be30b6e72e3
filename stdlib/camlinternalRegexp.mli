(** The regular expressions of [Str]: their syntax, and a backtracking matcher with its own stack. *)

type t

(** Raises [Failure] on bad syntax. *)
val compile : fold_case:bool -> string -> t

(** The groups of a match that starts at a position, as pairs of start and end with -1 for none, or
    [[||]] when there is no match. With [partial], reaching the end of the text is a match. *)
val match_at : partial:bool -> t -> string -> int -> int array

(** As [match_at], at the first position that matches on moving by [step]. *)
val search : t -> string -> int -> step:int -> int array
