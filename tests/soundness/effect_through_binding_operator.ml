effect E = sig val e : unit -> unit end
let ( let* ) x f = f x
let () = let* () = () in e ()
