let between opening separator closing items = String.concat "" [ opening; String.concat separator items; closing ]
let tuple items = between "(" ", " ")" items
let record fields = between "{ " "; " " }" (List.map (fun (name, text) -> name ^ " = " ^ text) fields)

let needs_parentheses text =
  text <> ""
  && match text.[0] with
     | '-' -> true
     | '(' | '[' | '{' | '"' | '\'' -> false
     | _ -> String.contains text ' '

let constructor name text =
  String.concat "" (if needs_parentheses text then [ name; " ("; text; ")" ] else [ name; " "; text ])

let show_list show items = between "[" "; " "]" (List.map show items)
let show_array show items = between "[|" "; " "|]" (List.map show (Array.to_list items))

let mix sum next =
  let spread = (sum * 31 + next + 1) * 0x2545F4914F6CDD1D in
  (spread lxor (spread lsr 32)) land 0x3FFFFFFF

let hash_list hash items = List.fold_left (fun sum item -> mix sum (hash item)) 0 items
let hash_array hash items = Array.fold_left (fun sum item -> mix sum (hash item)) 0 items
let equal_list equal a b = List.equal equal a b
let equal_array equal a b = Array.length a = Array.length b && Array.for_all2 equal a b
let compare_list order a b = List.compare order a b

let compare_array order a b =
  let rec from index =
    if index = Array.length a then 0
    else match order a.(index) b.(index) with 0 -> from (index + 1) | verdict -> verdict
  in
  match compare (Array.length a) (Array.length b) with 0 -> from 0 | verdict -> verdict

let rec order_list order at_most test shorter equal a b =
  match a, b with
  | [], [] -> equal
  | [], _ -> shorter
  | _, [] -> not shorter
  | x :: a, y :: b -> if order x y <> 0 then test x y else at_most x y && order_list order at_most test shorter equal a b

let order_array order at_most test shorter equal a b =
  let rec from index =
    if index = Array.length a then equal
    else
      let x = a.(index) and y = b.(index) in
      if order x y <> 0 then test x y else at_most x y && from (index + 1)
  in
  if Array.length a = Array.length b then from 0 else Array.length a < Array.length b = shorter
