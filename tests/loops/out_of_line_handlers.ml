(* The body of a handler that names Out_of_memory is a function of its own, which a loop's exits can leave. *)
open Prelude
let () =
  let total =
    for n in [ 1; 2; 3; 4; 5 ] with sum = 0 do
      try if n = 2 then continue else if n = 5 then break else sum + n with Out_of_memory -> 0
    done
  in
  let mutable count = 0 in
  while true do
    match (count <- count + 1; if count = 3 then break); (count, 0.5) with
    | n, x -> Printf.printf "%d %g\n" n x
    | exception (Out_of_memory | Stack_overflow) -> ()
  done;
  Printf.printf "%d %d %d\n" total count (try raise Out_of_memory with Out_of_memory -> 7)
