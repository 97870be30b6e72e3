class C 'a = sig val c : 'a -> int end
instance C 'a = struct let c _ = 0 end
