(* A weak variable of a functor's body may become the parameter's type, or one of the body's own. *)
module type Cell = functor (X : sig type t end) -> sig
  type own
  val cell : X.t list ref
  val others : own list ref
end

module Make : Cell = functor (X : sig type t end) -> struct
  type own = Own
  let cell = ref []
  let others = ref []
end

module Ints = Make (Int)

let () = Ints.cell := [ 1 ]
let () = Printf.printf "%d\n" (List.hd !Ints.cell + List.length !Ints.others)
