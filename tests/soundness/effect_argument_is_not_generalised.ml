effect State 's = sig val get : unit -> 's end
let f () =
  let x = get () in
  (x + 1, x ^ "")
