let () = while true do ignore (lazy break) done
