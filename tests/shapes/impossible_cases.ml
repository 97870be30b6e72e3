(* What a case reads says nothing of the values for which the case is impossible. *)
type point = { x : float; y : float; z : float }
type _ ty = Point : point ty | List : int list ty | Float : float ty | Long : int64 ty
let[@inline never] size : type a. a ty -> (unit -> unit) -> a -> float = fun ty k v ->
  k ();
  match ty with
  | Point -> v.x +. v.z
  | List -> float (List.length v)
  | Float -> v
  | Long -> Int64.to_float v
let[@inline never] outer ty (l : int list) = size ty ignore l
let keep : type a. a ty -> a -> a -> int = fun ty first second ->
  let cell = ref first in
  for _ = 1 to Sys.opaque_identity 3 do Gc.minor (); cell := second done;
  match ty with List -> List.length !cell | _ -> 0
let () =
  let n = Array.length Sys.argv in
  let hide = Sys.opaque_identity in
  Printf.printf "%g %g\n" (outer (hide List) []) (size (Sys.opaque_identity Point) ignore { x = float n; y = 0.; z = 2. });
  Printf.printf "%g\n" (size (Sys.opaque_identity Float) ignore (float n));
  Printf.printf "%g\n" (size (Sys.opaque_identity Long) ignore (Int64.of_int n));
  Printf.printf "%d %d\n" (keep (hide List) [] [ n ]) (keep (Sys.opaque_identity Float) 1. (float n))
