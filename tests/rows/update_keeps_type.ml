let rename r = { r with name = 1 }
let renamed = rename { name = "a" }
