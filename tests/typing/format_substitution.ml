let () = Scanf.sscanf "\"%f\"1.5" "%(%f%)" (fun _ x -> Printf.printf "%(%g%)\n" "<%g>" x)
