[@@@mlc.any_order]
let pair = (second, 1)
let second = 2
