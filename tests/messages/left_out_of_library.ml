let _ = Obj.add_offset
let _ = Gc.Memprof.stop
let _ = Oo.(new_method)
let _ = new_method
let _ = CamlinternalFormat.recast
