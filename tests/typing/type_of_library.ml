(* The modules of [Stdlib] are aliases, so [module type of] keeps their types. *)
module Lazier : sig
  include module type of Seq

  val twice : 'a t -> 'a t
end = struct
  include Seq

  let twice items = append items items
end

module Tables : module type of Stdlib.Hashtbl = Hashtbl

(* It does not ask for the same submodules, only for the same types. *)
module Outer = struct module Inner = struct let n = 1 end end
module Other_name = Outer
module Copy : module type of Other_name = struct module Inner = struct let n = 2 end end

let () =
  print_int (Seq.length (Lazier.twice (List.to_seq [ 1; 2 ])));
  print_int (Hashtbl.length (Tables.create 1));
  print_int Copy.Inner.n
