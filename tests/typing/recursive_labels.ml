module M = struct type t = A | B end

let rec first () = second ~by:1 A
and second (x : M.t) ~by = if x = B then 0 else by

let () = Printf.printf "%d\n" (first ())
