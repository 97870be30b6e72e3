effect E = sig val e : string -> unit end
let f () = Printf.ksprintf e "%d"
