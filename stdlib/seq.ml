type 'a t = unit -> 'a node
and +'a node = Nil | Cons of 'a * 'a t

(* Consuming *)

let is_empty seq = match seq () with Nil -> true | Cons _ -> false
let uncons seq = match seq () with Nil -> None | Cons (x, rest) -> Some (x, rest)
let rec fold_left f acc seq = match seq () with Nil -> acc | Cons (x, rest) -> fold_left f (f acc x) rest
let rec iter f seq = match seq () with Nil -> () | Cons (x, rest) -> f x; iter f rest
let length seq = fold_left (fun n _ -> n + 1) 0 seq
let rec fold_from f i acc seq = match seq () with Nil -> acc | Cons (x, rest) -> fold_from f (i + 1) (f acc i x) rest
let fold_lefti f acc seq = fold_from f 0 acc seq
let rec iter_from f i seq = match seq () with Nil -> () | Cons (x, rest) -> f i x; iter_from f (i + 1) rest
let iteri f seq = iter_from f 0 seq
let rec for_all test seq = match seq () with Nil -> true | Cons (x, rest) -> test x && for_all test rest
let rec exists test seq = match seq () with Nil -> false | Cons (x, rest) -> test x || exists test rest
let rec find test seq = match seq () with Nil -> None | Cons (x, rest) -> if test x then Some x else find test rest

let rec find_from f i seq =
  match seq () with
  | Nil -> None
  | Cons (x, rest) -> ( match f i x with None -> find_from f (i + 1) rest | found -> found)

let find_mapi f seq = find_from f 0 seq
let find_map f seq = find_from (fun _ x -> f x) 0 seq
let find_index test seq = find_from (fun i x -> if test x then Some i else None) 0 seq

let rec fold_left2 f acc first second =
  match first () with
  | Nil -> acc
  | Cons (x, first) -> ( match second () with Nil -> acc | Cons (y, second) -> fold_left2 f (f acc x y) first second)

let iter2 f first second = fold_left2 (fun () x y -> f x y) () first second

let rec exists2 test first second =
  match first () with
  | Nil -> false
  | Cons (x, first) -> ( match second () with Nil -> false | Cons (y, second) -> test x y || exists2 test first second)

let for_all2 test first second = not (exists2 (fun x y -> not (test x y)) first second)

let rec compare order first second =
  let a = first () in
  match (a, second ()) with
  | Cons (x, first), Cons (y, second) -> ( match order x y with 0 -> compare order first second | sign -> sign)
  | Nil, Nil -> 0
  | Nil, _ -> -1
  | _, Nil -> 1

let equal same first second = compare (fun x y -> if same x y then 0 else 1) first second = 0

(* Producing *)

let empty () = Nil
let cons x rest () = Cons (x, rest)
let return x () = Cons (x, empty)
let rec ints n () = Cons (n, ints (n + 1))

let init count f =
  if count < 0 then invalid_arg "Seq.init";
  let rec from i () = if i = count then Nil else Cons (f i, from (i + 1)) in
  from 0

let rec unfold step state () = match step state with None -> Nil | Some (x, state) -> Cons (x, unfold step state)
let rec repeat x () = Cons (x, repeat x)
let rec forever produce () = Cons (produce (), forever produce)

let rec append first second () =
  match first () with Nil -> second () | Cons (x, rest) -> Cons (x, append rest second)

let cycle seq () =
  let rec again () = append seq again () in
  match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, append rest again)

let iterate f start =
  let rec after x () = let next = f x in Cons (next, after next) in
  cons start (after start)

(* Transforming *)

let rec map f seq () = match seq () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)
let rec map_from f i seq () = match seq () with Nil -> Nil | Cons (x, rest) -> Cons (f i x, map_from f (i + 1) rest)
let mapi f seq = map_from f 0 seq

let rec filter test seq () =
  match seq () with Nil -> Nil | Cons (x, rest) -> if test x then Cons (x, filter test rest) else filter test rest ()

let rec filter_map f seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) -> ( match f x with Some y -> Cons (y, filter_map f rest) | None -> filter_map f rest ())

let scan f start seq =
  let rec after acc seq () =
    match seq () with Nil -> Nil | Cons (x, rest) -> let acc = f acc x in Cons (acc, after acc rest)
  in
  cons start (after start seq)

let rec prefix count seq () =
  if count = 0 then Nil else match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, prefix (count - 1) rest)

let take count seq = if count < 0 then invalid_arg "Seq.take" else prefix count seq

let rec skip count seq () =
  match seq () with Cons (_, rest) when count > 0 -> skip (count - 1) rest () | node -> node

let drop count seq = if count < 0 then invalid_arg "Seq.drop" else if count = 0 then seq else skip count seq

let rec take_while test seq () =
  match seq () with Cons (x, rest) when test x -> Cons (x, take_while test rest) | _ -> Nil

let rec drop_while test seq () =
  match seq () with Cons (x, rest) when test x -> drop_while test rest () | node -> node

let rec group same seq () =
  match seq () with
  | Nil -> Nil
  | Cons (leader, rest) ->
    let others = group same (drop_while (same leader) rest) in
    Cons (cons leader (take_while (same leader) rest), others)

let rec memoize seq =
  let node = lazy (match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, memoize rest)) in
  fun () -> match node with (lazy node) -> node

exception Forced_twice

let rec once seq =
  let used = ref false in
  fun () ->
    if !used then raise Forced_twice;
    used := true;
    match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, once rest)

(* Combining *)

(* What is left of [inner], then what [f] makes of the rest of [outer]. *)
let rec flatten f inner outer () =
  match inner () with Cons (x, inner) -> Cons (x, flatten f inner outer) | Nil -> flat_map f outer ()

and flat_map f seq () = match seq () with Nil -> Nil | Cons (x, outer) -> flatten f (f x) outer ()

let concat_map f seq = flat_map f seq
let concat seqs = flat_map (fun seq -> seq) seqs

let rec map2 f first second () =
  match first () with
  | Nil -> Nil
  | Cons (x, first) -> ( match second () with Nil -> Nil | Cons (y, second) -> Cons (f x y, map2 f first second))

let zip first second = map2 (fun x y -> (x, y)) first second

let rec interleave first second () =
  match first () with Nil -> second () | Cons (x, rest) -> Cons (x, interleave second rest)

let sorted_merge order first second () =
  let rec merge a b =
    match (a, b) with
    | Nil, node | node, Nil -> node
    | Cons (x, first), Cons (y, second) ->
      if order x y <= 0 then Cons (x, fun () -> merge (first ()) b) else Cons (y, fun () -> merge a (second ()))
  in
  let a = first () in
  merge a (second ())

let unzip pairs = (map fst pairs, map snd pairs)
let split pairs = unzip pairs
let partition test seq = (filter test seq, filter (fun x -> not (test x)) seq)

let partition_map f seq =
  (filter_map (fun x -> Either.find_left (f x)) seq, filter_map (fun x -> Either.find_right (f x)) seq)

(* The first element of each row that has one, and what follows it. *)
let behead rows = unzip (filter_map uncons rows)

let rec transpose rows () =
  let heads, tails = behead rows in
  if is_empty heads then Nil else Cons (heads, transpose tails)

(* The antidiagonals of a matrix, each from its lowest row up; [started] are the rows already met. *)
let rec antidiagonals started rows () =
  match rows () with
  | Nil -> transpose started ()
  | Cons (row, rows) -> (
    let heads, tails = behead started in
    match row () with
    | Nil -> Cons (heads, antidiagonals tails rows)
    | Cons (x, row) -> Cons (cons x heads, antidiagonals (cons row tails) rows))

let map_product f first second = concat (antidiagonals empty (map (fun x -> map (f x) second) first))
let product first second = map_product (fun x y -> (x, y)) first second

let rec of_dispenser next () = match next () with None -> Nil | Some x -> Cons (x, of_dispenser next)

let to_dispenser seq =
  let remaining = ref seq in
  fun () -> match !remaining () with Nil -> None | Cons (x, rest) -> remaining := rest; Some x
