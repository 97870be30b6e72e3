effect State 's = sig val get : unit -> 's end
let n = try get () + 1 with effect get (), k -> k "text"
