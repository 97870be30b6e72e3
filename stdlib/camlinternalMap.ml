(* Each function that compares keys takes the order as its first argument. *)

type ('k, 'v) t = Empty | Node of { left : ('k, 'v) t; key : 'k; data : 'v; right : ('k, 'v) t; height : int }

(* [==], where all that depends on it is whether a tree is given back or made anew. *)
external unchanged : 'a -> 'a -> bool = "%unchanged"

let empty = Empty
let is_empty tree = match tree with Empty -> true | Node _ -> false
let[@inline] height tree = match tree with Empty -> 0 | Node n -> n.height
let singleton key data = Node { left = Empty; key; data; right = Empty; height = 1 }

let[@inline] node left key data right =
  let a = height left and b = height right in
  Node { left; key; data; right; height = 1 + if a > b then a else b }

let rotate_right heavy key data right =
  match heavy with
  | Node { left = outer; key = k; data = d; right = Node inner; _ } when inner.height > height outer ->
    node (node outer k d inner.left) inner.key inner.data (node inner.right key data right)
  | Node n -> node n.left n.key n.data (node n.right key data right)
  | Empty -> assert false

let rotate_left left key data heavy =
  match heavy with
  | Node { left = Node inner; key = k; data = d; right = outer; _ } when inner.height > height outer ->
    node (node left key data inner.left) inner.key inner.data (node inner.right k d outer)
  | Node n -> node (node left key data n.left) n.key n.data n.right
  | Empty -> assert false

(* Sibling heights differ by at most two; this mends a difference of three. *)
let balance left key data right =
  let lean = height left - height right in
  if lean > 2 then rotate_right left key data right
  else if lean < -2 then rotate_left left key data right
  else node left key data right

(* Replacing a child by one as tall leaves the balance alone, and the other child unread. *)
let[@inline] with_left tree left =
  match tree with
  | Node n when not (unchanged left n.left) ->
    if height left = height n.left then Node { n with left } else balance left n.key n.data n.right
  | _ -> tree

let[@inline] with_right tree right =
  match tree with
  | Node n when not (unchanged right n.right) ->
    if height right = height n.right then Node { n with right } else balance n.left n.key n.data right
  | _ -> tree

let rec add order key data tree =
  match tree with
  | Empty -> singleton key data
  | Node n ->
    let sign = order key n.key in
    if sign < 0 then with_left tree (add order key data n.left)
    else if sign > 0 then with_right tree (add order key data n.right)
    else if unchanged data n.data then tree
    else Node { n with key; data }

(* Searching. A search gives the node that it finds, or [Empty]. *)

let rec locate order key tree =
  match tree with
  | Empty -> tree
  | Node n ->
    let sign = order key n.key in
    if sign = 0 then tree else locate order key (if sign < 0 then n.left else n.right)

let rec leftmost tree = match tree with Node { left = Node _ as left; _ } -> leftmost left | _ -> tree
let rec rightmost tree = match tree with Node { right = Node _ as right; _ } -> rightmost right | _ -> tree

let rec first_passing test best tree =
  match tree with
  | Empty -> best
  | Node n -> if test n.key then first_passing test tree n.left else first_passing test best n.right

let rec last_passing test best tree =
  match tree with
  | Empty -> best
  | Node n -> if test n.key then last_passing test tree n.right else last_passing test best n.left

let binding found = match found with Node n -> (n.key, n.data) | Empty -> raise Not_found
let binding_opt found = match found with Node n -> Some (n.key, n.data) | Empty -> None
let find order key tree = match locate order key tree with Node n -> n.data | Empty -> raise Not_found
let find_opt order key tree = match locate order key tree with Node n -> Some n.data | Empty -> None
let mem order key tree = not (is_empty (locate order key tree))
let min_binding tree = binding (leftmost tree)
let min_binding_opt tree = binding_opt (leftmost tree)
let max_binding tree = binding (rightmost tree)
let max_binding_opt tree = binding_opt (rightmost tree)
let choose tree = min_binding tree
let choose_opt tree = min_binding_opt tree
let find_first test tree = binding (first_passing test Empty tree)
let find_first_opt test tree = binding_opt (first_passing test Empty tree)
let find_last test tree = binding (last_passing test Empty tree)
let find_last_opt test tree = binding_opt (last_passing test Empty tree)

(* Removing and joining *)

let rec without_least tree =
  match tree with
  | Node { left = Empty; right; _ } -> right
  | Node n -> with_left tree (without_least n.left)
  | Empty -> tree

(* A tree of [left], the binding and [right], whatever their heights. *)
let rec join left key data right =
  match (left, right) with
  | Node n, _ when n.height > height right + 2 || is_empty right ->
    balance n.left n.key n.data (join n.right key data right)
  | _, Node n when n.height > height left + 2 || is_empty left ->
    balance (join left key data n.left) n.key n.data n.right
  | _ -> node left key data right

let glue combine left right =
  if is_empty left then right
  else match leftmost right with Empty -> left | Node least -> combine left least.key least.data (without_least right)

let join_opt left key data right = match data with Some data -> join left key data right | None -> glue join left right

let rec remove order key tree =
  match tree with
  | Empty -> tree
  | Node n ->
    let sign = order key n.key in
    if sign < 0 then with_left tree (remove order key n.left)
    else if sign > 0 then with_right tree (remove order key n.right)
    else glue balance n.left n.right

let rec update order key change tree =
  match tree with
  | Empty -> ( match change None with None -> tree | Some data -> singleton key data)
  | Node n -> (
    let sign = order key n.key in
    if sign < 0 then with_left tree (update order key change n.left)
    else if sign > 0 then with_right tree (update order key change n.right)
    else
      match change (Some n.data) with
      | None -> glue balance n.left n.right
      | Some data -> if unchanged data n.data then tree else Node { n with key; data })

let add_to_list order key item tree =
  update order key (fun old -> Some (item :: (match old with None -> [] | Some items -> items))) tree

let rec split order key tree =
  match tree with
  | Empty -> (Empty, None, Empty)
  | Node n ->
    let sign = order key n.key in
    if sign < 0 then
      let below, found, above = split order key n.left in
      (below, found, join above n.key n.data n.right)
    else if sign > 0 then
      let below, found, above = split order key n.right in
      (join n.left n.key n.data below, found, above)
    else (n.left, Some n.data, n.right)

(* [merge] calls [f] from the greatest key down, as OCaml's does. *)
let rec merge order f first second =
  match (first, second) with
  | Node n, _ when n.height >= height second ->
    let below, other, above = split order n.key second in
    let right = merge order f n.right above in
    let data = f n.key (Some n.data) other in
    join_opt (merge order f n.left below) n.key data right
  | _, Node n ->
    let below, other, above = split order n.key first in
    let right = merge order f above n.right in
    let data = f n.key other (Some n.data) in
    join_opt (merge order f below n.left) n.key data right
  | _ -> Empty

let rec union order f first second =
  match (first, second) with
  | Empty, tree | tree, Empty -> tree
  | Node a, Node b when a.height >= b.height -> (
    let below, other, above = split order a.key second in
    let left = union order f a.left below in
    let right = union order f a.right above in
    match other with
    | None -> join left a.key a.data right
    | Some data -> join_opt left a.key (f a.key a.data data) right)
  | _, Node b -> (
    let below, other, above = split order b.key first in
    let left = union order f below b.left in
    let right = union order f above b.right in
    match other with
    | None -> join left b.key b.data right
    | Some data -> join_opt left b.key (f b.key data b.data) right)

(* Walking *)

let rec iter f tree = match tree with Empty -> () | Node n -> iter f n.left; f n.key n.data; iter f n.right
let rec fold f tree acc = match tree with Empty -> acc | Node n -> fold f n.right (f n.key n.data (fold f n.left acc))
let rec cardinal tree = match tree with Empty -> 0 | Node n -> cardinal n.left + cardinal n.right + 1

let rec listed tree onto =
  match tree with Empty -> onto | Node n -> listed n.left ((n.key, n.data) :: listed n.right onto)

let bindings tree = listed tree []
let to_list tree = listed tree []

let rec exists test tree =
  match tree with Empty -> false | Node n -> test n.key n.data || exists test n.left || exists test n.right

let for_all test tree = not (exists (fun key data -> not (test key data)) tree)

let rec mapi f tree =
  match tree with
  | Empty -> Empty
  | Node { left; key; data; right; height } ->
    let left = mapi f left in
    let data = f key data in
    Node { left; key; data; right = mapi f right; height }

let map f tree = mapi (fun _ data -> f data) tree

let rec filter test tree =
  match tree with
  | Empty -> tree
  | Node n ->
    let left = filter test n.left in
    let keep = test n.key n.data in
    let right = filter test n.right in
    if not keep then glue join left right
    else if unchanged left n.left && unchanged right n.right then tree
    else join left n.key n.data right

let rec filter_map f tree =
  match tree with
  | Empty -> Empty
  | Node n ->
    let left = filter_map f n.left in
    let data = f n.key n.data in
    join_opt left n.key data (filter_map f n.right)

let rec partition test tree =
  match tree with
  | Empty -> (Empty, Empty)
  | Node n ->
    let left_in, left_out = partition test n.left in
    let inside = test n.key n.data in
    let right_in, right_out = partition test n.right in
    if inside then (join left_in n.key n.data right_in, glue join left_out right_out)
    else (glue join left_in right_in, join left_out n.key n.data right_out)

(* A cursor lists the nodes still to visit, each with one of its subtrees. *)

let rec descend_left tree cursor = match tree with Empty -> cursor | Node n -> descend_left n.left (tree :: cursor)
let rec descend_right tree cursor = match tree with Empty -> cursor | Node n -> descend_right n.right (tree :: cursor)

let rec compare_cursors order data_order first second =
  match (first, second) with
  | Node a :: first, Node b :: second ->
    let sign = order a.key b.key in
    let sign = if sign = 0 then data_order a.data b.data else sign in
    if sign = 0 then compare_cursors order data_order (descend_left a.right first) (descend_left b.right second)
    else sign
  | [], [] -> 0
  | [], _ -> -1
  | _ -> 1

let compare order data_order first second =
  compare_cursors order data_order (descend_left first []) (descend_left second [])

let equal order same first second = compare order (fun x y -> if same x y then 0 else 1) first second = 0

let rec ascending cursor () =
  match cursor with Node n :: rest -> Seq.Cons ((n.key, n.data), ascending (descend_left n.right rest)) | _ -> Seq.Nil

let rec descending cursor () =
  match cursor with Node n :: rest -> Seq.Cons ((n.key, n.data), descending (descend_right n.left rest)) | _ -> Seq.Nil

let rec seek order key tree cursor =
  match tree with
  | Empty -> cursor
  | Node n -> if order n.key key < 0 then seek order key n.right cursor else seek order key n.left (tree :: cursor)

let to_seq tree = ascending (descend_left tree [])
let to_rev_seq tree = descending (descend_right tree [])
let to_seq_from order key tree = ascending (seek order key tree [])
let add_seq order seq tree = Seq.fold_left (fun tree (key, data) -> add order key data tree) tree seq
let of_seq order seq = add_seq order seq Empty
let of_list order pairs = List.fold_left (fun tree (key, data) -> add order key data tree) Empty pairs
