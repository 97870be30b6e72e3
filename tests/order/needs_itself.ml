[@@@mlc.any_order]
let table = Array.init 3 entry
let entry n = n + Array.length table
