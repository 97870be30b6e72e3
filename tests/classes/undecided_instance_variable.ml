class C 'a 'b when 'a -> 'b = sig val c : 'a -> 'b end
instance C int 'b = struct let c _ = assert false end
