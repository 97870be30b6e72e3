effect E = sig val e : unit -> unit end
let f = try fun () -> e () with effect e (), k -> k ()
let () = f ()
