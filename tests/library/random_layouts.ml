(* Random documents at random margins: the layout must be OCaml's, byte for byte. *)
open Format

let rec document out depth =
  for _ = 0 to Random.int 7 do
    match Random.int 24 with
    | 0 | 1 | 2 | 3 when depth > 0 ->
      let open_box =
        [| pp_open_box; pp_open_vbox; pp_open_hvbox; pp_open_hovbox; (fun out _ -> pp_open_hbox out ()) |]
      in
      let kind = Random.int 5 in
      open_box.(kind) out (Random.int 5);
      document out (depth - 1);
      pp_close_box out ()
    | 4 when depth > 0 -> pp_open_tbox out (); document out (depth - 1); pp_close_tbox out ()
    | 5 when depth > 0 -> fprintf out "@{<t%d>%t@}" depth (fun out -> document out (depth - 1))
    | 6 -> pp_set_tab out ()
    | 7 -> pp_print_tbreak out 1 2
    | 8 -> pp_print_custom_break out ~fits:("", 1, "|") ~breaks:(";", 2, "> ")
    | 9 -> if Random.int 4 = 0 then pp_force_newline out () else fprintf out "@<1>%s@;<2 -1>" "wide"
    | 10 -> pp_print_if_newline out (); pp_print_string out "*"
    | 11 | 12 | 13 | 14 -> pp_print_space out ()
    | 15 -> pp_print_text out "some  words\nhere "
    | _ -> pp_print_string out (String.make (Random.int 12) 'x')
  done

let () =
  for batch = 1 to 10 do
    let buffer = Buffer.create 1000 in
    for _ = 1 to 200 do
      let out = formatter_of_buffer buffer in
      pp_set_margin out (5 + Random.int 50);
      if Random.bool () then pp_set_max_indent out (Random.int 40);
      if Random.int 5 = 0 then pp_set_max_boxes out 4;
      pp_set_tags out (Random.bool ());
      document out 5;
      pp_print_newline out ()
    done;
    if Array.length Sys.argv > 1 then print_string (Buffer.contents buffer);
    printf "%d %s@." batch (Digest.to_hex (Digest.string (Buffer.contents buffer)))
  done;
  printf "@[<v 2>left open:@,flushed at exit"
