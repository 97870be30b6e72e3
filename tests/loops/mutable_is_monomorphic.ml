let f () =
  let mutable xs = [] in
  xs <- [ 1 ];
  xs <- [ "a" ]
