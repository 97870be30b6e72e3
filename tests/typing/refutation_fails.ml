type _ key = Int : int key | Text : string key
let f : type a b. a key * b key -> int = function
  | Int, Int | Text, Text -> 0
  | _ -> .
