type 'a t = 'a list = [] | ( :: ) of 'a * 'a list

let rec count_from n list = match list with [] -> n | _ :: rest -> count_from (n + 1) rest
let length list = count_from 0 list
let is_empty list = match list with [] -> true | _ -> false
let cons x list = x :: list
let hd list = match list with x :: _ -> x | [] -> failwith "hd"
let tl list = match list with _ :: rest -> rest | [] -> failwith "tl"

let rec compare_lengths first second =
  match (first, second) with
  | _ :: first, _ :: second -> compare_lengths first second
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1

let rec compare_length_with list n =
  match list with [] -> compare 0 n | _ :: rest -> if n > 0 then compare_length_with rest (n - 1) else 1

let rec skip n list = match list with _ :: rest when n > 0 -> skip (n - 1) rest | _ -> list
let drop n list = if n < 0 then invalid_arg "List.drop" else skip n list
let from_index n list = if n < 0 then invalid_arg "List.nth" else skip n list
let nth list n = match from_index n list with x :: _ -> x | [] -> failwith "nth"
let nth_opt list n = match from_index n list with x :: _ -> Some x | [] -> None

(* Building *)

let rec rev_append list onto = match list with [] -> onto | x :: rest -> rev_append rest (x :: onto)
let rev list = rev_append list []
let append front back = front @ back

let[@tail_mod_cons] rec init_from f i count = if i = count then [] else let x = f i in x :: init_from f (i + 1) count
let init count f = if count < 0 then invalid_arg "List.init" else init_from f 0 count

external is_exact : unit -> bool = "%exact_layouts"

let[@tail_mod_cons] rec join list lists =
  match (list, lists) with
  | _, [] when not (is_exact ()) -> list
  | x :: rest, _ -> x :: join rest lists
  | [], [] -> []
  | [], next :: lists -> join next lists

let concat lists = join [] lists
let flatten lists = join [] lists
let[@tail_mod_cons] rec map f list = match list with [] -> [] | x :: rest -> let y = f x in y :: map f rest

let[@tail_mod_cons] rec map_from f i list =
  match list with [] -> [] | x :: rest -> let y = f i x in y :: map_from f (i + 1) rest

let mapi f list = map_from f 0 list
let rec rev_map_onto f list onto = match list with [] -> onto | x :: rest -> rev_map_onto f rest (f x :: onto)
let rev_map f list = rev_map_onto f list []

let[@tail_mod_cons] rec filter_map f list =
  match list with
  | [] -> []
  | x :: rest -> ( match f x with Some y -> y :: filter_map f rest | None -> filter_map f rest)

let[@tail_mod_cons] rec join_map f pending list =
  match (pending, list) with
  | y :: pending, _ -> y :: join_map f pending list
  | [], x :: rest -> join_map f (f x) rest
  | [], [] -> []

let concat_map f list = join_map f [] list

(* Walking *)

let rec iter f list = match list with [] -> () | x :: rest -> f x; iter f rest
let rec iter_from f i list = match list with [] -> () | x :: rest -> f i x; iter_from f (i + 1) rest
let iteri f list = iter_from f 0 list
let rec fold_left f acc list = match list with [] -> acc | x :: rest -> fold_left f (f acc x) rest
let rec fold_reversed f list acc = match list with [] -> acc | x :: rest -> fold_reversed f rest (f x acc)

(* The stack serves for the first [room] items; the rest is reversed in the heap. *)
let rec fold_right_within f room list acc =
  match list with
  | [] -> acc
  | x :: rest -> if room = 0 then fold_reversed f (rev list) acc else f x (fold_right_within f (room - 1) rest acc)

let fold_right f list acc = fold_right_within f 1000 list acc

let rec fold_mapping f acc mapped list =
  match list with
  | [] -> (acc, rev mapped)
  | x :: rest -> let acc, y = f acc x in fold_mapping f acc (y :: mapped) rest

let fold_left_map f acc list = fold_mapping f acc [] list

(* Two lists *)

let rec fold_pairs name f acc first second =
  match (first, second) with
  | x :: first, y :: second -> fold_pairs name f (f acc x y) first second
  | [], [] -> acc
  | _ -> invalid_arg name

let fold_left2 f acc first second = fold_pairs "List.fold_left2" f acc first second
let iter2 f first second = fold_pairs "List.iter2" (fun () x y -> f x y) () first second
let rev_map2 f first second = fold_pairs "List.rev_map2" (fun mapped x y -> f x y :: mapped) [] first second
let fold_right2 f first second acc =
  if compare_lengths first second <> 0 then invalid_arg "List.fold_right2";
  fold_left2 (fun acc x y -> f x y acc) acc (rev first) (rev second)

let[@tail_mod_cons] rec map_pairs name f first second =
  match (first, second) with
  | x :: first, y :: second -> let z = f x y in z :: map_pairs name f first second
  | [], [] -> []
  | _ -> raise (Invalid_argument name)

let map2 f first second = map_pairs "List.map2" f first second
let combine first second = map_pairs "List.combine" (fun x y -> (x, y)) first second
let split pairs = (map fst pairs, map snd pairs)

let rec some_pair name wanted test first second =
  match (first, second) with
  | x :: first, y :: second -> (test x y : bool) = wanted || some_pair name wanted test first second
  | [], [] -> false
  | _ -> invalid_arg name

let exists2 test first second = some_pair "List.exists2" true test first second
let for_all2 test first second = not (some_pair "List.for_all2" false test first second)

(* Searching *)

let rec for_all test list = match list with [] -> true | x :: rest -> test x && for_all test rest
let rec exists test list = match list with [] -> false | x :: rest -> test x || exists test rest
let rec mem wanted list = match list with [] -> false | x :: rest -> compare x wanted = 0 || mem wanted rest
let rec memq wanted list = match list with [] -> false | x :: rest -> x == wanted || memq wanted rest
let rec drop_until test list = match list with x :: rest when not (test x) -> drop_until test rest | _ -> list
let rec drop_while test list = match list with x :: rest when test x -> drop_while test rest | _ -> list
let find test list = match drop_until test list with x :: _ -> x | [] -> raise Not_found
let find_opt test list = match drop_until test list with x :: _ -> Some x | [] -> None

let rec find_map f list =
  match list with [] -> None | x :: rest -> ( match f x with None -> find_map f rest | found -> found)

let rec find_from f i list =
  match list with [] -> None | x :: rest -> ( match f i x with None -> find_from f (i + 1) rest | found -> found)

let find_mapi f list = find_from f 0 list
let find_index test list = find_from (fun i x -> if test x then Some i else None) 0 list

let[@tail_mod_cons] rec filter test list =
  match list with [] -> [] | x :: rest -> if test x then x :: filter test rest else filter test rest

let find_all test list = filter test list

let[@tail_mod_cons] rec filter_from test i list =
  match list with
  | [] -> []
  | x :: rest -> if test i x then x :: filter_from test (i + 1) rest else filter_from test (i + 1) rest

let filteri test list = filter_from test 0 list
let[@tail_mod_cons] rec prefix n list = match list with x :: rest when n > 0 -> x :: prefix (n - 1) rest | _ -> []
let take n list = if n < 0 then invalid_arg "List.take" else prefix n list

let[@tail_mod_cons] rec take_while test list =
  match list with x :: rest when test x -> x :: take_while test rest | _ -> []

let rec sift test kept others list =
  match list with
  | [] -> (rev kept, rev others)
  | x :: rest -> if test x then sift test (x :: kept) others rest else sift test kept (x :: others) rest

let partition test list = sift test [] [] list

let rec sift_mapping f lefts rights list =
  match list with
  | [] -> (rev lefts, rev rights)
  | x :: rest -> (
    match f x with
    | Either.Left y -> sift_mapping f (y :: lefts) rights rest
    | Either.Right z -> sift_mapping f lefts (z :: rights) rest)

let partition_map f list = sift_mapping f [] [] list

(* Association lists *)

let rec from_key key pairs = match pairs with (k, _) :: rest when compare k key <> 0 -> from_key key rest | _ -> pairs
let rec from_same key pairs = match pairs with (k, _) :: rest when k != key -> from_same key rest | _ -> pairs
let first_data pairs = match pairs with (_, data) :: _ -> data | [] -> raise Not_found
let first_data_opt pairs = match pairs with (_, data) :: _ -> Some data | [] -> None
let assoc key pairs = first_data (from_key key pairs)
let assq key pairs = first_data (from_same key pairs)
let assoc_opt key pairs = first_data_opt (from_key key pairs)
let assq_opt key pairs = first_data_opt (from_same key pairs)
let mem_assoc key pairs = not (is_empty (from_key key pairs))
let mem_assq key pairs = not (is_empty (from_same key pairs))

(* [list] less the first item of [cell], which is one of its tails. *)
let[@tail_mod_cons] rec without cell list =
  match list with [] -> [] | x :: rest -> if list == cell then rest else x :: without cell rest

let remove_assoc key pairs = match from_key key pairs with [] -> pairs | cell -> without cell pairs
let remove_assq key pairs = match from_same key pairs with [] -> pairs | cell -> without cell pairs

(* Sorting goes through an array, which allocates far less than merging lists. *)

external make_array : int -> 'a -> 'a array = "caml_make_vect"
external array_length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_unsafe_get"
external set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"

let rec store items i list = match list with [] -> () | x :: rest -> set items i x; store items (i + 1) rest
let rec gather items i onto = if i < 0 then onto else gather items (i - 1) (get items i :: onto)

let to_array filler list = let items = make_array (length list) filler in store items 0 list; items
let sorted order items = CamlinternalSort.sort order items; gather items (array_length items - 1) []

let stable_sort order list =
  match list with
  | [] | [ _ ] -> list
  | [ x; y ] -> if order x y > 0 then [ y; x ] else list
  | x :: _ -> sorted order (to_array x list)

let sort order list = stable_sort order list
let fast_sort order list = stable_sort order list

let[@tail_mod_cons] rec distinct_after order last list =
  match list with
  | [] -> []
  | x :: rest -> if order last x = 0 then distinct_after order last rest else x :: distinct_after order x rest

(* Of equal items OCaml keeps the first, but for one case that programs can see: where its halving ends
   in three items and the first two are equal, it keeps the second. *)
let rec prefer_seconds order items start count =
  if count > 3 then begin
    prefer_seconds order items start (count / 2);
    prefer_seconds order items (start + (count / 2)) (count - (count / 2))
  end
  else if count = 3 && order (get items start) (get items (start + 1)) = 0 then set items start (get items (start + 1))

let sort_uniq order list =
  match list with
  | [] -> []
  | x :: _ -> (
    let items = to_array x list in
    prefer_seconds order items 0 (array_length items);
    match sorted order items with [] -> [] | least :: rest -> least :: distinct_after order least rest)

let[@tail_mod_cons] rec merge order first second =
  match (first, second) with
  | [], rest | rest, [] -> rest
  | x :: xs, y :: ys -> if order x y <= 0 then x :: merge order xs second else y :: merge order first ys

let rec equal same first second =
  match (first, second) with
  | x :: first, y :: second -> same x y && equal same first second
  | [], [] -> true
  | _ -> false

let rec compare order first second =
  match (first, second) with
  | x :: first, y :: second -> ( match order x y with 0 -> compare order first second | sign -> sign)
  | _ -> compare_lengths first second

let rec to_seq list () = match list with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, to_seq rest)
let[@tail_mod_cons] rec of_seq seq = match seq () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: of_seq rest
