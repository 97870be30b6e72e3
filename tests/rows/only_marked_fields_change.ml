let page = { mutable hits = 0; size = 3 }
let () = page.size <- 4
