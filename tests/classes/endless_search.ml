class C 'a = sig val c : 'a -> int end
instance C ('a list) when C ('a list list) = struct let c _ = 0 end
let n = c [ 1 ]
