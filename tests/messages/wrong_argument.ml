type shape = Circle of float

let repeat (count : int) text = String.concat "" (List.init count (fun _ -> text))
let line = repeat "3" "-"
let dot = Circle "small"
