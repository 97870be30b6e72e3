type t = { count : int }

module type S = sig val start : int end

external plus : int -> int -> int = "%addint"
val total : int
