module Counter : sig
  val start : int
  val next : int -> int
  val show : int -> string
end = struct
  let next n = n +. 1.
  let shwo = string_of_int
end
