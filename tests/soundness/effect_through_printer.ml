effect E = sig val e : unit -> unit end
let f () = Printf.printf "%t%d" (fun _ -> e ())
