effect E = sig val e : unit -> unit end
module Run (X : sig val f : unit -> unit end) = struct let () = X.f () end
module M = Run (struct let f = e end)
