let top = "word"
let inner () = "word"
let wrapped () = Some "word"
