effect E = sig val e : unit -> unit end
let f = (e : unit -[E]-> unit :> unit -[]-> unit)
