let () = print_endline "started"
class widget = object end
