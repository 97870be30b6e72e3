effect State 's = sig val get : unit -> 's end
let f : 'e. (unit -['e]-> int) -['e]-> int = fun body ->
  try body () with effect get (), k -> k "text"
