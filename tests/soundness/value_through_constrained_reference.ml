open Prelude
let cell x = ref [ of_int x ]
let shared = cell 1
let () = shared := [ 1 ]
let () = shared := [ 1. ]
