(* Corners in which the library must do as OCaml's does. *)
let attempt f = print_endline (try f () with e -> Printexc.exn_slot_name e)

(* Shifts by a computed count, up to the width of a word. *)
let () =
  List.iter (fun count ->
      List.iter (fun x ->
          Printf.printf "%lx %lx %lx, " (Int32.shift_left x count) (Int32.shift_right x count) (Int32.shift_right_logical x count))
        (Sys.opaque_identity [ -2l; 0x40000001l ]);
      print_newline ())
    (Sys.opaque_identity [ 0; 1; 31; 32; 33; 63 ]);
  let x = Sys.opaque_identity (-2l) in
  Printf.printf "%lx %lx %lx\n" (Int32.shift_left x 32) (Int32.shift_right x 32) (Int32.shift_right_logical x 32);
  Printf.printf "%lx %lx\n" (Int32.shift_left (-1l) 32) (Int32.shift_right_logical (-1l) 32)

(* A walk leaves no trace in a table, however it ends, and may add to it. *)
let () =
  let table = Hashtbl.create 1 in
  for i = 1 to 30 do Hashtbl.add table i i done;
  let copy = Hashtbl.copy table in
  let leave walk = (try walk () with Exit -> ()); Printf.printf "%b %d " (table = copy) (compare table copy) in
  leave (fun () -> Hashtbl.fold (fun _ _ () -> raise Exit) table ());
  leave (fun () -> Hashtbl.filter_map_inplace (fun _ _ -> raise Exit) table);
  leave (fun () -> Hashtbl.iter (fun _ _ -> Hashtbl.iter (fun _ _ -> raise Exit) table) table);
  let seen = ref 0 in
  Hashtbl.iter (fun key _ -> if key <= 30 then (incr seen; for i = 1 to 9 do Hashtbl.add table (100 * key + i) 0 done)) table;
  Hashtbl.reset table;
  Printf.printf "%d %d\n" !seen (Hashtbl.stats table).num_buckets;
  let of_list list = Hashtbl.of_seq (List.to_seq list) in
  List.iter (fun key -> Printf.printf "%d " (compare (of_list [ (1, "b") ]) (of_list [ (key, "a") ]))) (List.init 40 Fun.id);
  print_newline ()

(* A character that a conversion has only looked at counts as a line, and not as a character. *)
let () =
  let scan text format = attempt (fun () -> Scanf.sscanf text format (Printf.sprintf "%d %d")) in
  scan "12\n34" "%_2d%l%n";
  scan "12\n34" "%_d %_d%l%n";
  scan "ab\n\ncd" "%_s%l%n";
  scan "ab\n\ncd" "%_s\n%l%n";
  scan "ab\n\ncd" "%_s@\n%l%n";
  scan "ab\n\ncd" "%_[a-z]%l%n";
  scan "ab\n\ncd" "%_2s%l%n";
  scan "ab\n\ncd" "%_2[a-z]%l%n";
  scan "ab\n\ncd" "ab%l%n";
  scan "\nx" "%_0c%l%n";
  scan "\n\nx" "%_c%l%n";
  scan "1.5\n" "%_f%l%n";
  scan "1e5\n" "%_f%l%n";
  scan "1.25\n" "%_.2f%l%n";
  scan "1.25\n" "%_4f%l%n";
  scan "0x1p3\n" "%_h%l%n";
  scan "1.\n" "%_F%l%n";
  scan "0\n" "%_i%l%n";
  scan "0\n" "%_1i%l%n";
  scan "ff\n" "%_x%l%n";
  scan "true\n" "%_B%l%n";
  scan "\"a\"\n" "%_S%l%n";
  scan "'a'\n" "%_C%l%n";
  scan "a\r\n\n" "a\n%l%n";
  let source = Scanf.Scanning.from_string "a" in
  let fresh = Scanf.Scanning.beginning_of_input source in
  let is_over = Scanf.Scanning.end_of_input source in
  Printf.printf "%b %b %b\n" fresh is_over (Scanf.Scanning.beginning_of_input source)

(* Finalisers that fall due together run with the latest first. *)
let[@inline never] watch count register =
  let all = List.init count ref in
  List.iter register all;
  Gc.minor ();
  ignore (Sys.opaque_identity all)

let () =
  List.iter (fun count ->
      watch count (Gc.finalise (fun cell -> print_int !cell)); Gc.full_major ();
      watch count (fun cell -> let n = !cell in Gc.finalise_last (fun () -> print_int n) cell); Gc.full_major ();
      print_newline ())
    [ 1; 2; 4; 7 ]
