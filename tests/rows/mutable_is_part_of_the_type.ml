let frozen (r : { size : int }) = r.size
let n = frozen { mutable size = 1 }
