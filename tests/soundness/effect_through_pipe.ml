effect E = sig val e : unit -> unit end
let apply = ( |> )
let () = apply () e
