(* An object with a mutable variable is not a value. *)
let o = object val mutable items = [] method add x = items <- x :: items end
let () = o#add 1; o#add "one"
