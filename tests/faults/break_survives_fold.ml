(* A fold that catches the break does not change the loop's result. *)
open Prelude
type lenient = Lenient of int list
type giving_up = Giving_up of int list
instance Iter lenient int = struct
  let fold f start (Lenient items) = List.fold_left (fun sum item -> try f sum item with _ -> start) start items
end
instance Iter giving_up int = struct
  let fold f start (Giving_up items) = try List.fold_left f start items with _ -> start
end
let total items = for n in items with sum = 0 do if n = 3 then break; sum + n done
let () = println (total (Lenient [ 1; 2; 3; 4 ]), total (Giving_up [ 1; 2; 3; 4 ]), total (Lenient [ 1 ]))
