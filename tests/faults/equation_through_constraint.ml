(* A type with a constraint may stand for a part of its argument, so a row under it closes no cycle. *)
module Knot (X : sig type 'a t constraint 'a = [ `In of 'b ] end) = struct
  type t = [ `In of 'a ] X.t as 'a
  let only : type a. (a, [ `In of a ] X.t) Type.eq -> (a, t) Type.eq = fun Equal -> Equal
end
