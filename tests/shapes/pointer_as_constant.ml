(* A pointer under a type of constants survives in a list, a table, a closure, an exception and a lazy value. *)
type univ = Univ
exception Carry of univ
let wrap x : univ = Obj.magic x
let unwrap (u : univ) : string = Obj.magic u
let churn () = ignore (Sys.opaque_identity (List.init 100_000 string_of_int))
let[@inline never] later (u : univ) = churn (); u
let fresh n = wrap (String.make 3 (Char.chr (Char.code 'a' + n)))
let () =
  List.iter (fun u -> print_endline (unwrap (later u))) (List.map fresh [ 0; 1 ]);
  let table = Hashtbl.create 1 in
  Hashtbl.replace table 1 (fresh 2);
  print_endline (unwrap (later (Hashtbl.find table 1)));
  let get = let u = fresh 3 in Sys.opaque_identity (fun () -> later u) in
  print_endline (unwrap (get ()));
  (try raise (Sys.opaque_identity (Carry (fresh 4))) with Carry u -> print_endline (unwrap (later u)));
  print_endline (unwrap (later (Lazy.force (lazy (fresh 5)))));
  let through = (Obj.magic later : string -> string) in
  print_endline (through (String.make 2 'z'));
  (* The same functions still serve honest integers. *)
  Printf.printf "%d\n" (List.fold_left ( + ) 0 (List.map succ [ 1; 2; 3 ]))
