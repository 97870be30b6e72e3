(* The function that applies a local functor has the effects of its body. *)
effect E = sig val e : unit -> int end
module type S = sig val v : int end
let make () = let v = e () in (module struct let v = v end : S)
let later = try (let module G () = (val make ()) in fun () -> let module M = G () in M.v) with effect e (), k -> k 1
let () = print_int (later ())
