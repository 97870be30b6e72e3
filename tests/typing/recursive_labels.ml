module M = struct type t = A | B end

let rec first () = second ~by:1 A
and second (x : M.t) ~by = if x = B then 0 else by

let () = Printf.printf "%d\n" (first ())

let rec early () = late 0 ~b:1 ~a:5
and late start = let offset = start in fun ~a ~b -> offset + a - b

let () = Printf.printf "%d\n" (early ())
