module M : sig type t = private .. end = struct type t = .. end
type M.t += A
