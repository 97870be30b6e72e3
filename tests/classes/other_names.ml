(* A name for an overloaded value is overloaded, unless evaluating it again could be seen. *)
open Prelude

let render = show
let nothing = neutral
let zero : 'a when Num 'a = of_int 0
let origin = zero
let noisy : 'a when Num 'a = print_endline "made"; of_int 1
let once = noisy
let () = let say = println in say (render 1, render "a"); say (nothing ^ "s", 1 :: nothing, origin + 1, origin + 0.5, once + once + 1)
