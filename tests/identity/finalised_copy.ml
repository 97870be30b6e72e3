(* A finaliser waits for the value that was returned, of which there is no copy. *)
type handle = { number : int; name : string }
let[@inline never] acquire number =
  let handle = { number; name = string_of_int number } in
  Gc.finalise (fun h -> if h.number = 1 then print_endline "released") handle;
  handle
let[@inline never] logged number = let handle = acquire number in print_endline handle.name; handle
let[@inline never] use () =
  let kept = Sys.opaque_identity (ref [ logged 1 ]) in
  Gc.full_major ();
  Printf.printf "using %d\n" (List.length (Sys.opaque_identity !kept))
let () = print_endline (acquire 2).name; use (); Gc.full_major (); print_endline "done"
