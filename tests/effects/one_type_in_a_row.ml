effect State 's = sig val put : 's -> unit end
let f () = put 1; put "a"
