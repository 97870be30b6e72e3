let () = for x in 3 do ignore x done
