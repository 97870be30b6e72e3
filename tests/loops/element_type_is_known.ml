(* The element's type picks its field, and break and continue are ordinary names where they are bound. *)
type a = { n : int }
type b = { n : string }

let total (all : a list) = for x in all with sum = 0 do sum + x.n done

let () =
  print_int (total [ { n = 1 }; { n = 2 } ]);
  let break = 5 in
  for _ = 1 to 2 do print_int break done;
  print_newline ()
