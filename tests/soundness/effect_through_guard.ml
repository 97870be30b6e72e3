effect E = sig val e : unit -> bool end
let () = try ignore (e ()) with effect e (), k -> k true | _ when e () -> ()
