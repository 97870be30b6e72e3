(* A module that includes Stdlib has its submodules, and a signature can ask for them. *)
module Small : sig
  module List = Stdlib.List
  module Char : sig val code : char -> int end

  val succ : int -> int
end = struct
  include Stdlib
end

let () = Printf.printf "%d %d\n" (Small.List.length [ 1; 2 ]) (Small.succ (Small.Char.code 'a'))
