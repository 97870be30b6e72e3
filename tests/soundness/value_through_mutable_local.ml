let cell = let mutable x = [] in ((fun () -> x), fun y -> x <- y)
let () = snd cell [ 1 ]
let text = List.hd (fst cell ()) ^ ""
