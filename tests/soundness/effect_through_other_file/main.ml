effect E = sig val e : unit -> unit end
let () = Cell.cell := e
