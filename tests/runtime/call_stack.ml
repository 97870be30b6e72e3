(* The calls that are under way, through inlined functions, handlers, closures, fibers and collections. *)
let describe trace =
  let slots = Option.value (Printexc.backtrace_slots trace) ~default:[||] in
  let own slot =
    match (Printexc.Slot.location slot, Printexc.Slot.name slot) with
    | Some at, Some name when Filename.basename at.filename = "call_stack.ml" ->
      let name = List.hd (List.rev (String.split_on_char '.' name)) in
      Some (Printf.sprintf "%s:%d:%d-%d" name at.line_number at.start_char at.end_char)
    | _ -> None
  in
  print_endline (String.concat " " (List.filter_map own (Array.to_list slots)))

let here depth = Printexc.get_callstack depth
let inner () = describe (here 100); 1
let guarded () = try 1 + inner () with Not_found -> 0
let jumps () = guarded ()
let outer () = 1 + jumps ()
let () = ignore (Sys.opaque_identity (outer ()))

let rec descend n kept =
  if n = 0 then begin
    Gc.full_major ();
    Printf.printf "%d thousand\n" (Printexc.raw_backtrace_length (here (-1)) / 1000);
    List.iter (fun depth -> Printf.printf "%d " (Printexc.raw_backtrace_length (here depth))) [ 0; 1; 7 ];
    describe (here 3);
    0
  end
  else
    let below = descend (n - 1) (n :: kept) in
    below + List.length (List.filteri (fun i _ -> i < 1) kept)

let () = Printf.printf "%d\n" (descend 3000 [])

let actions = ref [ (fun n -> n + 1); (fun n -> n + inner ()) ]
let run_all () = List.iter (fun action -> ignore (Sys.opaque_identity (action 1))) (Sys.opaque_identity !actions); 0
let () = ignore (Sys.opaque_identity (run_all ()))

(* A call that has returned leaves no mark behind. *)
let in_turn () =
  for turn = 1 to 2 do
    if turn = 1 then ignore (Sys.opaque_identity (inner ())) else describe (here 100)
  done;
  0

let () = ignore (Sys.opaque_identity (in_turn ()))
let () = print_string (Printexc.raw_backtrace_to_string (Printexc.get_callstack 0))
