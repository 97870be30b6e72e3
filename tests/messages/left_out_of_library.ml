let () = output_value stdout 1
let _ = Unix.socket
let _ = Gc.Memprof.stop
let _ = Unix.(gethostbyname "name")
let _ = gethostbyname
let _ = CamlinternalFormat.recast
