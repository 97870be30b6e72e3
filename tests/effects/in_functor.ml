module F (X : sig end) = struct
  effect E = sig val e : unit -> unit end
end
