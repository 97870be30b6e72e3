let box = { mutable items = [] }
let () = box.items <- [ 1 ]
let () = box.items <- [ "a" ]
