let first () = last ()
[@@@mlc.any_order]
let last () = ()
