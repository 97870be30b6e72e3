(* The project's C is called both by a generator, on this machine, and by the program, on its target. *)
let () = Printf.printf "%d %d\n" Answer.value (Machine.scale 5)
let () = if Array.length Sys.argv > 1 then Printf.printf "%b\n" (Machine.is_arm ())
