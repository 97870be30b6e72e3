let total = 1 + List.fold_left ( + ) 0
