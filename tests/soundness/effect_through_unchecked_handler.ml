effect E = sig val e : unit -> unit end
type _ Effect.t += U : unit Effect.t
let f () = try e () with effect U, k -> Effect.Deep.continue k ()
