[@@@mlc.any_order]
let same x = ignore (both ()); x
let both () = (same 1, same "a")
