let name = "alike"
let pair = (1, "alike")
