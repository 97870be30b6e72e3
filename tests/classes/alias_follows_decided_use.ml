open Prelude

let number = of_int
let lift = pure
let half = number 1 / 2.
let found : int option = lift 1
let () = println half; println (number 7 / number 2); println found; println (lift 2)
let () =
  let shown = show in
  print_endline (shown 2.5);
  print_endline (shown (of_int 3))

(* The decided use may come later, or through a function. *)
let late = of_int
let early () = println (late 9 / late 2)
let () = early (); println (late 1 + 0.5)
let inner = of_int
let halve n = inner n / inner 2
let () = println (halve 1 + 0.25); println (halve 5)
