(* Equal constants of two modules are two blocks, so Marshal writes both. *)
let () = Printf.printf "%S\n" (Marshal.to_string (Other.name, "alike", Other.pair, (1, "alike")) [])
