let r = { a = 1 }
let () = r.a <- 2
