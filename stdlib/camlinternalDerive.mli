(** What the structural instances of [Show], [Eq], [Ord] and [Hash] share. The compiler calls these
    with the methods of a value's parts. *)

val tuple : string list -> string

(** Takes each field's name and text. *)
val record : (string * string) list -> string

(** A constructor's name and the text of its argument, which gets parentheses if it needs them. *)
val constructor : string -> string -> string

val show_list : ('a -> string) -> 'a list -> string
val show_array : ('a -> string) -> 'a array -> string

(** Adds a part's hash to a running one. The result is not negative. *)
val mix : int -> int -> int

val hash_list : ('a -> int) -> 'a list -> int
val hash_array : ('a -> int) -> 'a array -> int
val equal_list : ('a -> 'a -> bool) -> 'a list -> 'a list -> bool
val equal_array : ('a -> 'a -> bool) -> 'a array -> 'a array -> bool
val compare_list : ('a -> 'a -> int) -> 'a list -> 'a list -> int
val compare_array : ('a -> 'a -> int) -> 'a array -> 'a array -> int

(** [order_list compare ( <= ) test shorter equal a b] is [test] of the first elements that are not
    tied. If all are, it is [shorter] when [a] is shorter, its opposite when [b] is, and else [equal]. *)
val order_list :
  ('a -> 'a -> int) -> ('a -> 'a -> bool) -> ('a -> 'a -> bool) -> bool -> bool -> 'a list -> 'a list -> bool

(** As {!order_list}, but the lengths come first. *)
val order_array :
  ('a -> 'a -> int) -> ('a -> 'a -> bool) -> ('a -> 'a -> bool) -> bool -> bool -> 'a array -> 'a array -> bool
