effect E = sig val e : unit -> unit end
let () = while true do try break with effect e (), k -> k () done
