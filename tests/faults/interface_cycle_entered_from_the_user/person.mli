type place = Town of string | Nowhere
type t

val make : string -> t
val home : t -> place
