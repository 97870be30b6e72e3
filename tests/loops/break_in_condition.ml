let () = while break do () done
