let () = Printf.printf "let value = %d\n" (Machine.scale 14)
