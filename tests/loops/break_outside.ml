let f () = break
