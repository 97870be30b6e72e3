effect State 's = sig val get : unit -> 's end
module M : sig val next : unit -> int end = struct let next () = get () + 1 end
let n = try M.next () with effect get (), k -> k "text"
