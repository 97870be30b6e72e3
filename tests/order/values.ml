(* Values are made in the order of the text. A function may use any that is made before it is called. *)
open Prelude

[@@@mlc.any_order]

let () = print_endline "first"
let report () = println (describe (make limit), !calls)
let commands = [ ("help", help); ("limit", fun () -> println limit) ]
let help () = println (List.map fst commands)
let () = println (square 3, square 1.5)
let limit = print_endline "second"; 3
let calls = ref 0

exception Empty

type shape = Dot | Line of int

instance Show shape = struct let show = function Dot -> word 0 | Line n -> word n end

module Words = Map.Make (Int)

let make n = incr calls; if n < 0 then raise Empty else Line n
let describe shape = show [ shape; Dot ]
let word n = Words.find n (Words.of_list [ (0, "dot"); (3, "three") ])
let square x = sum x x
let sum a b = a * b
let sequence = sequence [ Some 1 ]

let () =
  println sequence;
  report ();
  for _, run in commands do run () done
