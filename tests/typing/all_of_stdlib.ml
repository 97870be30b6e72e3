(* A module that includes [Stdlib] has its modules too. *)
module Extended = struct
  include Stdlib

  let twice n = 2 * n
end

module Sealed : module type of Stdlib = Stdlib

let () = Extended.print_int (Extended.twice (Extended.List.length [ (); () ]))
let () = Sealed.print_string (Sealed.String.make (Stdlib__Array.length [| 0 |]) '!')
