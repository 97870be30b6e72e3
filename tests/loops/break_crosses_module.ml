let () = while true do let module M = struct let () = continue end in () done
