effect E = sig val e : unit -> unit end
let cell = ref (fun () -> ())
let () = try cell := (fun () -> e ()) with effect e (), k -> k ()
let () = !cell ()
