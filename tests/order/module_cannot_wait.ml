[@@@mlc.any_order]
let first () = last ()
module Between = struct let run () = first () end
let last () = ()
