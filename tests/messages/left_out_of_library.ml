let _ = Obj.add_offset
let _ = Gc.Memprof.stop
let _ = Obj.(add_offset)
let _ = add_offset
let _ = CamlinternalOO.create_table
let _ = CamlinternalFormat.recast
