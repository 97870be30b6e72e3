(* A name for a primitive is one closure, in a module and behind a signature too. *)
module M : sig val add : int -> int -> int val same : 'a -> 'a end = struct
  external add : int -> int -> int = "%addint"
  let same = Fun.id
end
let default = compare
type options = { order : int -> int -> int }
let is_default options = options.order == default
let () =
  let minus = ( - ) in
  Printf.printf "%b %b %b %b\n" (M.add == M.add) (M.same == M.same) (is_default { order = default }) (List.memq minus [ minus ]);
  Printf.printf "%d %d\n" (default "a" "b") (default 2.5 1.)
