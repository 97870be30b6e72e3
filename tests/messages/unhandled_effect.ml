effect Log = sig val log : string -> unit end
let greet name = log ("hello " ^ name)
let () = List.iter greet [ "Ada" ]
