effect E = sig val e : unit -> unit end
let () = for () in [ () ] do e () done
