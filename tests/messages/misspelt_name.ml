let count = List.lenght [ 1; 2; 3 ]
let () = print_endlin "done"
