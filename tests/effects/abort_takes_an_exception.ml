effect Ask = sig val ask : unit -> int end
let n = try ask () with effect ask (), _, abort -> abort 1
