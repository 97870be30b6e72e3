effect A = sig val a : unit -> unit end
effect B = sig val b : unit -> unit end
let f : unit -[A]-> unit = fun () -> a (); b ()
