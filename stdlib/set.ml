module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type S = sig
  type elt
  type t
  val empty : t
  val add : elt -> t -> t
  val singleton : elt -> t
  val remove : elt -> t -> t
  val union : t -> t -> t
  val inter : t -> t -> t
  val disjoint : t -> t -> bool
  val diff : t -> t -> t
  val cardinal : t -> int
  val elements : t -> elt list
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option
  val find : elt -> t -> elt
  val find_opt : elt -> t -> elt option
  val find_first : (elt -> bool) -> t -> elt
  val find_first_opt : (elt -> bool) -> t -> elt option
  val find_last : (elt -> bool) -> t -> elt
  val find_last_opt : (elt -> bool) -> t -> elt option
  val iter : (elt -> unit) -> t -> unit
  val fold : (elt -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  val map : (elt -> elt) -> t -> t
  val filter : (elt -> bool) -> t -> t
  val filter_map : (elt -> elt option) -> t -> t
  val partition : (elt -> bool) -> t -> t * t
  val split : elt -> t -> t * bool * t
  val is_empty : t -> bool
  val mem : elt -> t -> bool
  val equal : t -> t -> bool
  val compare : t -> t -> int
  val subset : t -> t -> bool
  val for_all : (elt -> bool) -> t -> bool
  val exists : (elt -> bool) -> t -> bool
  val to_list : t -> elt list
  val of_list : elt list -> t
  val to_seq_from : elt -> t -> elt Seq.t
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
end

(* [==], where all that depends on it is whether a tree is given back or made anew. *)
external unchanged : 'a -> 'a -> bool = "%unchanged"

(* What does not compare items stands outside the functor, so that every set shares its code. *)
module Tree = struct
  type 'a tree = Empty | Node of { left : 'a tree; item : 'a; right : 'a tree; height : int }

  let empty = Empty
  let is_empty tree = match tree with Empty -> true | Node _ -> false
  let[@inline] height tree = match tree with Empty -> 0 | Node n -> n.height
  let singleton item = Node { left = Empty; item; right = Empty; height = 1 }

  let[@inline] node left item right =
    let a = height left and b = height right in
    Node { left; item; right; height = 1 + if a > b then a else b }

  let rotate_right heavy item right =
    match heavy with
    | Node { left = outer; item = x; right = Node inner; _ } when inner.height > height outer ->
      node (node outer x inner.left) inner.item (node inner.right item right)
    | Node n -> node n.left n.item (node n.right item right)
    | Empty -> assert false

  let rotate_left left item heavy =
    match heavy with
    | Node { left = Node inner; item = x; right = outer; _ } when inner.height > height outer ->
      node (node left item inner.left) inner.item (node inner.right x outer)
    | Node n -> node (node left item n.left) n.item n.right
    | Empty -> assert false

  (* Sibling heights differ by at most two; this mends a difference of three. *)
  let balance left item right =
    let lean = height left - height right in
    if lean > 2 then rotate_right left item right
    else if lean < -2 then rotate_left left item right else node left item right

  (* Replacing a child by one as tall leaves the balance alone, and the other child unread. *)
  let[@inline] with_left tree left =
    match tree with
    | Node n when not (unchanged left n.left) ->
      if height left = height n.left then Node { n with left } else balance left n.item n.right
    | _ -> tree

  let[@inline] with_right tree right =
    match tree with
    | Node n when not (unchanged right n.right) ->
      if height right = height n.right then Node { n with right } else balance n.left n.item right
    | _ -> tree

  (* A search gives the node that it finds, or [Empty]. *)
  let rec leftmost tree = match tree with Node { left = Node _ as left; _ } -> leftmost left | _ -> tree
  let rec rightmost tree = match tree with Node { right = Node _ as right; _ } -> rightmost right | _ -> tree

  let rec first_passing test best tree =
    match tree with
    | Empty -> best
    | Node n -> if test n.item then first_passing test tree n.left else first_passing test best n.right

  let rec last_passing test best tree =
    match tree with
    | Empty -> best
    | Node n -> if test n.item then last_passing test tree n.right else last_passing test best n.left

  let item_of found = match found with Node n -> n.item | Empty -> raise Not_found
  let item_opt found = match found with Node n -> Some n.item | Empty -> None
  let min_elt tree = item_of (leftmost tree)
  let min_elt_opt tree = item_opt (leftmost tree)
  let max_elt tree = item_of (rightmost tree)
  let max_elt_opt tree = item_opt (rightmost tree)
  let choose tree = min_elt tree
  let choose_opt tree = min_elt_opt tree
  let find_first test tree = item_of (first_passing test Empty tree)
  let find_first_opt test tree = item_opt (first_passing test Empty tree)
  let find_last test tree = item_of (last_passing test Empty tree)
  let find_last_opt test tree = item_opt (last_passing test Empty tree)

  let rec without_least tree =
    match tree with
    | Node { left = Empty; right; _ } -> right
    | Node n -> with_left tree (without_least n.left)
    | Empty -> tree

  (* A tree of [left], the item and [right], whatever their heights. *)
  let rec join left item right =
    match (left, right) with
    | Node n, _ when n.height > height right + 2 || is_empty right -> balance n.left n.item (join n.right item right)
    | _, Node n when n.height > height left + 2 || is_empty left -> balance (join left item n.left) n.item n.right
    | _ -> node left item right

  let glue combine left right =
    if is_empty left then right
    else match leftmost right with Empty -> left | Node least -> combine left least.item (without_least right)

  let rec iter f tree = match tree with Empty -> () | Node n -> iter f n.left; f n.item; iter f n.right
  let rec fold f tree acc = match tree with Empty -> acc | Node n -> fold f n.right (f n.item (fold f n.left acc))
  let rec cardinal tree = match tree with Empty -> 0 | Node n -> cardinal n.left + cardinal n.right + 1
  let rec listed tree onto = match tree with Empty -> onto | Node n -> listed n.left (n.item :: listed n.right onto)
  let elements tree = listed tree []
  let to_list tree = listed tree []
  let rec exists test tree =
    match tree with Empty -> false | Node n -> test n.item || exists test n.left || exists test n.right
  let for_all test tree = not (exists (fun item -> not (test item)) tree)

  let rec filter test tree =
    match tree with
    | Empty -> tree
    | Node n ->
      let left = filter test n.left in
      let keep = test n.item in
      let right = filter test n.right in
      if not keep then glue join left right
      else if unchanged left n.left && unchanged right n.right then tree else join left n.item right

  let rec partition test tree =
    match tree with
    | Empty -> (Empty, Empty)
    | Node n ->
      let left_in, left_out = partition test n.left in
      let inside = test n.item in
      let right_in, right_out = partition test n.right in
      if inside then (join left_in n.item right_in, glue join left_out right_out)
      else (glue join left_in right_in, join left_out n.item right_out)

  (* A tree of the first [count] items of a sorted list, and the rest of the list. *)
  let rec of_sorted count items =
    if count = 0 then (Empty, items)
    else
      match of_sorted (count / 2) items with
      | left, item :: rest -> let right, rest = of_sorted (count - (count / 2) - 1) rest in (node left item right, rest)
      | _, [] -> assert false

  (* A cursor lists the nodes still to visit, each with one of its subtrees. *)
  let rec descend_left tree cursor = match tree with Empty -> cursor | Node n -> descend_left n.left (tree :: cursor)
  let rec descend_right tree cursor = match tree with Empty -> cursor | Node n -> descend_right n.right (tree :: cursor)

  let rec ascending cursor () =
    match cursor with Node n :: rest -> Seq.Cons (n.item, ascending (descend_left n.right rest)) | _ -> Seq.Nil

  let rec descending cursor () =
    match cursor with Node n :: rest -> Seq.Cons (n.item, descending (descend_right n.left rest)) | _ -> Seq.Nil

  let to_seq tree = ascending (descend_left tree [])
  let to_rev_seq tree = descending (descend_right tree [])
end

module Make (Ord : OrderedType) = struct
  include Tree

  type elt = Ord.t
  type t = elt tree

  let rec add item tree =
    match tree with
    | Empty -> singleton item
    | Node n ->
      let sign = Ord.compare item n.item in
      if sign < 0 then with_left tree (add item n.left)
      else if sign > 0 then with_right tree (add item n.right) else tree

  let rec remove item tree =
    match tree with
    | Empty -> tree
    | Node n ->
      let sign = Ord.compare item n.item in
      if sign < 0 then with_left tree (remove item n.left)
      else if sign > 0 then with_right tree (remove item n.right)
      else glue balance n.left n.right

  let rec locate item tree =
    match tree with
    | Empty -> tree
    | Node n ->
      let sign = Ord.compare item n.item in
      if sign = 0 then tree else locate item (if sign < 0 then n.left else n.right)

  let mem item tree = not (is_empty (locate item tree))
  let find item tree = item_of (locate item tree)
  let find_opt item tree = item_opt (locate item tree)

  let rec split item tree =
    match tree with
    | Empty -> (Empty, false, Empty)
    | Node n ->
      let sign = Ord.compare item n.item in
      if sign < 0 then let below, found, above = split item n.left in (below, found, join above n.item n.right)
      else if sign > 0 then let below, found, above = split item n.right in (join n.left n.item below, found, above)
      else (n.left, true, n.right)

  let rec union first second =
    match (first, second) with
    | Empty, tree | tree, Empty -> tree
    | _, Node { height = 1; item; _ } -> add item first
    | Node { height = 1; item; _ }, _ -> add item second
    | Node a, Node b when a.height >= b.height ->
      let below, _, above = split a.item second in
      join (union a.left below) a.item (union a.right above)
    | _, Node b ->
      let below, _, above = split b.item first in
      join (union below b.left) b.item (union above b.right)

  (* The items of [first] whose presence in [second] is [wanted]. *)
  let rec select wanted first second =
    match (first, second) with
    | Empty, _ -> Empty
    | _, Empty -> if wanted then Empty else first
    | Node n, _ ->
      let below, found, above = split n.item second in
      let left = select wanted n.left below and right = select wanted n.right above in
      if found = wanted then join left n.item right else glue join left right

  let inter first second = select true first second
  let diff first second = select false first second

  let rec disjoint first second =
    match (first, second) with
    | Empty, _ | _, Empty -> true
    | Node n, _ ->
      not (unchanged first second)
      &&
      let below, found, above = split n.item second in
      (not found) && disjoint n.left below && disjoint n.right above

  let rec subset first second =
    match (first, second) with
    | Empty, _ -> true
    | _, Empty -> false
    | Node a, Node b ->
      let sign = Ord.compare a.item b.item in
      if sign < 0 then subset a.left b.left && mem a.item b.left && subset a.right second
      else if sign > 0 then subset a.right b.right && mem a.item b.right && subset a.left second
      else subset a.left b.left && subset a.right b.right

  let rec compare_cursors first second =
    match (first, second) with
    | Node a :: first, Node b :: second -> (
      match Ord.compare a.item b.item with
      | 0 -> compare_cursors (descend_left a.right first) (descend_left b.right second)
      | sign -> sign)
    | [], [] -> 0
    | [], _ -> -1
    | _ -> 1

  let compare first second = compare_cursors (descend_left first []) (descend_left second [])
  let equal first second = compare first second = 0

  (* [join] for parts that may be out of order. *)
  let join_any left item right =
    let fits_left = match rightmost left with Empty -> true | Node n -> Ord.compare n.item item < 0 in
    let fits_right = match leftmost right with Empty -> true | Node n -> Ord.compare item n.item < 0 in
    if fits_left && fits_right then join left item right else union left (add item right)

  let rec filter_map f tree =
    match tree with
    | Empty -> tree
    | Node n -> (
      let left = filter_map f n.left in
      let image = f n.item in
      let right = filter_map f n.right in
      match image with
      | None -> glue join_any left right
      | Some item when unchanged item n.item && unchanged left n.left && unchanged right n.right -> tree
      | Some item -> join_any left item right)

  let map f tree = filter_map (fun item -> Some (f item)) tree

  let of_list items =
    if List.compare_length_with items 5 <= 0 then List.fold_left (fun tree item -> add item tree) Empty items
    else
      let sorted = List.sort_uniq Ord.compare items in
      fst (of_sorted (List.length sorted) sorted)

  let rec seek item tree cursor =
    match tree with
    | Empty -> cursor
    | Node n -> if Ord.compare n.item item < 0 then seek item n.right cursor else seek item n.left (tree :: cursor)

  let to_seq_from item tree = ascending (seek item tree [])
  let add_seq seq tree = Seq.fold_left (fun tree item -> add item tree) tree seq
  let of_seq seq = add_seq seq Empty
end
