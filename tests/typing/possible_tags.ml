(* Each match makes its own demands of a tag that is only possible. *)
let either x = (match x with `A -> 0 | `B n -> n) + (match x with `A -> 1 | `B text -> String.length text)

module Terms (X : sig type t = private [> `Not of 'a | `True ] as 'a end) = struct
  let negate (x : X.t) : X.t = match x with `Not inner -> inner | other -> `Not other
end

module T = Terms (struct type t = [ `Not of t | `True | `Other ] end)

let () = Printf.printf "%d %b\n" (either `A) (T.negate (T.negate `Other) = `Other)
