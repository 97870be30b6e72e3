open Prelude

let make start = { mutable count = start; mutable mean = 0.; name = "n" }
let bump r = r.count <- r.count + 1
let stated : { mutable count : int } = { count = 5 }
let fresh () = { mutable count = 0 }

let () =
  let a = make 1 in
  let b = { a with name = "copy" } and { count; _ } = a in
  bump a; bump stated; bump (fresh ());
  b.mean <- 2.5;
  println (a, b, count, stated, fresh (), { count = 1 }, a = make 2)
