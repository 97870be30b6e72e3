class C 'a = sig val c : 'a end
let early : int = c
instance C int = struct let c = 0 end
