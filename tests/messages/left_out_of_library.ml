let () = do_domain_local_at_exit ()
let _ = Obj.add_offset
let _ = Gc.Memprof.stop
let _ = Format.(make_synchronized_formatter)
let _ = make_synchronized_formatter
let _ = CamlinternalFormat.recast
