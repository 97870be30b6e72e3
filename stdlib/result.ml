type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e

let ok x = Ok x
let error e = Error e
let fold ~ok ~error result = match result with Ok x -> ok x | Error e -> error e
let value result ~default = match result with Ok x -> x | Error _ -> default
let get_ok result = match result with Ok x -> x | Error _ -> invalid_arg "result is Error _"
let get_error result = match result with Error e -> e | Ok _ -> invalid_arg "result is Ok _"
let bind result f = match result with Ok x -> f x | Error _ as failure -> failure
let join result = match result with Ok inner -> inner | Error _ as failure -> failure
let map f result = match result with Ok x -> Ok (f x) | Error _ as failure -> failure
let map_error f result = match result with Error e -> Error (f e) | Ok _ as success -> success
let iter f result = match result with Ok x -> f x | Error _ -> ()
let iter_error f result = match result with Error e -> f e | Ok _ -> ()
let is_ok result = match result with Ok _ -> true | Error _ -> false
let is_error result = not (is_ok result)
let equal ~ok ~error a b = match (a, b) with Ok x, Ok y -> ok x y | Error x, Error y -> error x y | _ -> false

let compare ~ok ~error a b =
  match (a, b) with Ok x, Ok y -> ok x y | Error x, Error y -> error x y | _ -> if is_ok a then -1 else 1

let to_option result = match result with Ok x -> Some x | Error _ -> None
let to_list result = match result with Ok x -> [ x ] | Error _ -> []
let to_seq result = match result with Ok x -> Seq.return x | Error _ -> Seq.empty
