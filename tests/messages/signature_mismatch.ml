module Counter : sig
  val next : int -> int
  val name : string
end = struct
  let next n = n +. 1.
  let name = "counter"
end

module Empty : sig val length : int end = struct let lenght = 0 end
