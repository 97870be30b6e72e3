type _ g = I : int g
module M : sig type t val x : t end = struct type t = string let x = "" end
let () = match M.x with I -> ()
