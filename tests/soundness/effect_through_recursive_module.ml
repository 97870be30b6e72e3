effect E = sig val e : unit -> unit end
module rec M : sig val f : unit -> unit end = struct let f = e end
