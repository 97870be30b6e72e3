(* An application of names is a path, even as the argument of another. *)
module Pair (A : Set.OrderedType) = struct
  type t = A.t * A.t
  let compare = compare
end

module One = Set.Make (Pair (Int))
module Other = Set.Make (Pair (Stdlib.Int))

let same : Set.Make(Pair(Int)).t = One.union (One.singleton (1, 2)) (Other.singleton (3, 4))
let () = Printf.printf "%d\n" (Other.cardinal same)
