let page = { hits = 0 }
let other = { page with mutable hits = 1 }
