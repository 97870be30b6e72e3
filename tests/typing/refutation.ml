type empty = |
type _ key = Int : int key | Text : string key
type (_, _) eq = Refl : ('a, 'a) eq

let only_int : int key -> int = function Int -> 1 | _ -> .
let absent : (int, string) eq option -> int = function None -> 2 | Some _ -> .
let both : type a. a key * a key -> int = function Int, Int -> 3 | Text, Text -> 4 | _ -> .
let ok : (int, empty) result -> int = function Ok n -> n | Error _ -> .
let () = Printf.printf "%d %d %d %d\n" (only_int Int) (absent None) (both (Text, Text)) (ok (Ok 5))
