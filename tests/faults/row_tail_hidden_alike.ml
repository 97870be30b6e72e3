(* A row's tail need not be known where the same effect hides it. *)
effect S 's = sig val get : unit -> 's end
type 'x t = T of (unit -[S int | 'e]-> unit) constraint 'x = unit -[S int | 'e]-> unit
let run (T f) = f ()
let () = try run (T (fun () -> print_int (get ()))) with effect get (), k -> k 1
