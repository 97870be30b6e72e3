let check () = assert (print_endline "evaluated"; false)
let never () = try assert false with Assert_failure (file, line, _) -> Printf.sprintf "%s:%d" file line
