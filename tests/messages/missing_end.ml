module type Stack = sig
  type t
  val empty : t

module Lists = struct
  type t = int list
  let empty = []
end
