(* What let rec allocates ahead, and what it computes first. *)
module type S = sig val depth : int -> int end
module type F = functor (_ : sig end) -> S
type point = { x : float; y : float }

let say text value = print_string text; value
let rec floats = [| say "array " 1.; 2. |] and call = say "call " 3.
let rec constant = (print_string "constant "; (1, 2)) and other = say "call " 1
let rec p = { x = say "record " 1.; y = 2. } and sum () = p.x +. p.y +. floats.(1)
let rec thunks = [| lazy 1; lazy (Lazy.force thunks.(0) + 1) |]

let rec make : (module F) =
  (module functor (_ : sig end) -> struct
    let depth n = if n = 0 then 0 else let module G = (val make) in let module M = G (Int) in 1 + M.depth (n - 1)
  end)

let rec repacked =
  let module M = struct let depth n = if n = 0 then 0 else let (module Self : S) = repacked in 2 + Self.depth (n - 1) end in
  let inner = (module M : S) in
  (module (val inner) : S)

module rec Later : sig val value : int lazy_t end = struct let value = lazy 1 end

let () =
  let module G = (val make) in
  let module M = G (Int) in
  let (module R) = repacked in
  Printf.printf "%g %d %d %d\n" (sum ()) (Lazy.force thunks.(1)) (M.depth 3) (R.depth 3)
