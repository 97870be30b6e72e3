effect Log = sig val log : string -> unit end
let rows : [Log] list = []
