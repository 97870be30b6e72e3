(* Each has an interface. Alpha calls Beta, Beta calls Gamma, and Gamma uses a type, a module type and an external of Alpha. *)
let () = Printf.printf "%d %d\n" Alpha.total (Gamma.twice { Alpha.count = 4 })
