[@@@mlc.any_order]
let () = main ()
module Store = struct let table : (int, int) Hashtbl.t = Hashtbl.create 1 end
let main () = Hashtbl.reset Store.table
