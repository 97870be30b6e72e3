effect E = sig val e : unit -> unit end
let f () = Effect.Deep.try_with e () { effc = (fun _ -> None) }
