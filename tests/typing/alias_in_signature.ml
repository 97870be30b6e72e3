(* An alias of a sealed sibling has the sealed layout. *)
module M : sig
  module A : sig val second : int end
  module B = A
end = struct
  module A = struct let first = 1 let second = 2 end
  module B = A
end

let () = Printf.printf "%d\n" M.B.second
