(* A local functor may perform an effect if it is applied where the effect is handled. *)
effect E = sig val e : unit -> int end
module type S = sig val v : int end
module type F = functor () -> S
let make () = let v = e () in (module struct let v = v end : S)
let sum () =
  let module G () = (val make ()) in
  let module A = G () in
  let module B = (functor () -> (val make ())) () in
  A.v + B.v

let harmless () =
  let module G () = (val Fun.id (module struct let v = 5 end : S)) in
  let module A = G () in
  (e () + A.v, (module G : F))

let () = try Printf.printf "%d %d\n" (sum ()) (fst (harmless ())) with effect e (), k -> k 2
