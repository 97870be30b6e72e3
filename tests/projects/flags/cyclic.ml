type 'a stream = unit -> 'a * 'a stream
type tree = tree list

let rec from n : int stream = fun () -> (n, from (n + 1))
let rec take count stream = if count = 0 then [] else let first, rest = stream () in first :: take (count - 1) rest
let fix f = (fun x -> f (fun v -> x x v)) (fun x -> f (fun v -> x x v))
let factorial = fix (fun self n -> if n = 0 then 1 else n * self (n - 1))
let rec size tree = Stdlib.List.fold_left (fun total child -> total + size child) 1 tree
let rec swallow _ = swallow
let sample : tree = [ []; [ []; [] ] ]
