class Store 'a = sig val cell : 'a -> 'b list ref end
instance Store int = struct let cell = let cell = ref [] in fun _ -> cell end
