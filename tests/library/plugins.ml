(* A program can name Dynlink, and is told why it cannot load a plugin. *)
let () =
  Dynlink.allow_unsafe_modules true;
  Printf.printf "%b %s %b\n" Dynlink.is_native (Dynlink.adapt_filename "a.cma") (List.mem "Plugins" (Dynlink.all_units ()));
  try Dynlink.loadfile "a.cmxs"
  with Dynlink.Error (Cannot_open_dynamic_library _ as error) -> print_endline (Dynlink.error_message error)
