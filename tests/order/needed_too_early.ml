[@@@mlc.any_order]
let total = twice ()
let twice () = 2 * once ()
let once () = base
let base = 21
