type 'a t = 'a option = None | Some of 'a

let none = None
let some x = Some x
let fold ~none ~some option = match option with None -> none | Some x -> some x
let value option ~default = match option with None -> default | Some x -> x
let get option = match option with None -> invalid_arg "option is None" | Some x -> x
let bind option f = match option with None -> None | Some x -> f x
let join option = value option ~default:None
let map f option = match option with None -> None | Some x -> Some (f x)
let iter f option = match option with None -> () | Some x -> f x
let is_some option = match option with None -> false | Some _ -> true
let is_none option = not (is_some option)
let equal same a b = match (a, b) with Some x, Some y -> same x y | _ -> is_some a = is_some b
let compare order a b = match (a, b) with Some x, Some y -> order x y | _ -> compare (is_some a) (is_some b)
let to_result ~none option = match option with None -> Error none | Some x -> Ok x
let to_list option = match option with None -> [] | Some x -> [ x ]
let to_seq option = match option with None -> Seq.empty | Some x -> Seq.return x
