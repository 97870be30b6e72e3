effect E = sig val e : unit -> unit end
module M : sig type t val x : t end = struct
  type t = unit -> unit
  let x = e
end
