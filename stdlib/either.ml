type ('a, 'b) t = Left of 'a | Right of 'b

let left x = Left x
let right y = Right y
let fold ~left ~right either = match either with Left x -> left x | Right y -> right y
let iter ~left ~right either : unit = fold ~left ~right either
let for_all ~left ~right either : bool = fold ~left ~right either
let is_left either = match either with Left _ -> true | Right _ -> false
let is_right either = not (is_left either)
let find_left either = match either with Left x -> Some x | Right _ -> None
let find_right either = match either with Right y -> Some y | Left _ -> None
let map ~left ~right either = match either with Left x -> Left (left x) | Right y -> Right (right y)
let map_left f either = match either with Left x -> Left (f x) | Right y -> Right y
let map_right f either = match either with Left x -> Left x | Right y -> Right (f y)

let equal ~left ~right a b =
  match (a, b) with Left x, Left y -> left x y | Right x, Right y -> right x y | _ -> false

let compare ~left ~right a b =
  match (a, b) with Left x, Left y -> left x y | Right x, Right y -> right x y | _ -> if is_left a then -1 else 1
