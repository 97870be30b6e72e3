let () = output_value stdout 1
let _ = Unix.socket
let _ = Gc.Memprof.stop
