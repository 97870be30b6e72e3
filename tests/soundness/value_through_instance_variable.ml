class Store 'a = sig val cell : 'a ref end
instance Store ('a list) = struct let cell = ref [] end
