class C 'a = sig val c : 'a -> int end
instance C (int list) = struct let c = List.length end
let n = c [ "a" ]
