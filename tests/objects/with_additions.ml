(* Objects beside type classes, checked effects and loops. *)
open Prelude
effect Log = sig val log : string -> unit end

class point x y = object method x : int = x method y : int = y method text = show (x, y) end
instance Show point = struct let show p = "point " ^ p#text end

let each items = object method iter f = for item in items do f item done end
let total = object method sum items = for n in items with sum = 0 do if n < 0 then break; sum + n done end

let () =
  println [ new point 1 2 ];
  println (total#sum [ 1; 2; -1; 5 ]);
  try (each [ "a"; "b" ])#iter log with effect log text, k -> print_endline text; k ()
