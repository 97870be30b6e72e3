(* An open record may stand only in the constraints of an annotation or of an instance. *)
open Prelude
let names : 'c. 'c -> unit when Iter 'c ({ name : string; .. }) = fun items -> for r in items do print_endline r.name done
type 'c roll = Roll of 'c
instance Show ('c roll) when Iter 'c ({ name : string; .. }) = struct
  let show (Roll items) = for r in items with text = "" do text ^ r.name done
end
let () = names [ { name = "a"; z = 1 } ]; println (Roll [| { age = 1; name = "b" } |])
