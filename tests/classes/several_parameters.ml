(* Two parameters that both choose, a dependency decided by a constraint, and a method with its own constraint. *)
open Prelude

class Convert 'a 'b = sig
  val convert : 'a -> 'b
  val beside : 'a -> 'b -> 'c -> string when Show 'c
  let beside _ _ c = show c
end

instance Convert int string = struct let convert = string_of_int end
instance Convert int float = struct
  let convert = float_of_int
  let beside _ _ c = "float " ^ show c
end

type 'c reversed = Reversed of 'c

instance Iter ('c reversed) 'e when Iter 'c 'e = struct
  let fold f start (Reversed c) = List.fold_left f start (fold (fun all x -> x :: all) [] c)
end

let () =
  println ((convert 1 : string), (convert 2 : float), beside 1 "" 'x', beside 1 2. [ () ]);
  for c in Reversed "abc" do print_char c done;
  print_newline ()
