open Prelude
effect E = sig val e : unit -> int end
let f () =
  let n : 'a. 'a when Num 'a = of_int (e ()) in
  n + 1
