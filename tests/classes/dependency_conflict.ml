class C 'a 'b when 'a -> 'b = sig val c : 'a -> 'b end
let f x = (c x + 1, c x ^ "")
