let first = List.nth_opt [ 1 ] 0 + 1
