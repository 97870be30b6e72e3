(* A row from outside a functor is the same in every application. *)
module Shared = struct type t = T let cell = ref (`Start T) end
module View (_ : sig end) = struct include Shared end
module Empty = struct end
module A = View (Empty)
module B = View (Empty)
let () = A.cell := `Next 1
let () = match !B.cell with `Start _ -> () | `Next word -> print_string word
