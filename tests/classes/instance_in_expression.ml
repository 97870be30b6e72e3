class C 'a = sig val c : 'a end
let x =
  let module M = struct
    instance C int = struct let c = 0 end
  end in
  0
