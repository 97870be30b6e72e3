let f (x : int 'f) (y : 'f) = x
