(* What the library shares, and what it copies, shows in the bytes that Marshal writes. *)
let show value = print_endline (String.escaped (Marshal.to_string value []))

let hints text =
  let open CamlinternalFormatBasics in
  match CamlinternalFormat.fmt_ebb_of_string text with
  | Fmt_EBB (Formatting_gen (Open_box (Format (_, box)), Formatting_lit (Break (space, _, _), _))) -> [ box; space ]
  | _ -> []

let () =
  let list = List.init 3 Fun.id in
  show (list, list @ [], [] @ list, List.concat [ list; list ]);
  show (hints "@[@ a", hints "@[@ b", hints "@[@,", hints "@[@,")
