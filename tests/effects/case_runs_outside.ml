effect E = sig val e : unit -> unit end
let () = try e () with effect e (), k -> e (); k ()
