(* OCaml forgets named type variables at a `let exception`, and generated parsers count on it. *)
let actions =
  [| (fun () -> let items : 'a list = [ 1 ] in List.length items);
     (fun () -> let stop () = let exception Stop in try raise Stop with Stop -> 2 in stop ());
     (fun () -> let items : 'a list = [] in List.length items);
     (fun () -> let items : 'a list = [ "a"; "b"; "c" ] in List.length items) |]

let () = Array.iter (fun action -> print_int (action ())) actions
