type 'a t = 'a array

external length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_safe_get"
external set : 'a array -> int -> 'a -> unit = "%array_safe_set"
external make : int -> 'a -> 'a array = "caml_make_vect"
external create_float : int -> float array = "caml_floatarray_create"
external unsafe_get : 'a array -> int -> 'a = "%array_unsafe_get"
external unsafe_set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"
external unsafe_sub : 'a array -> int -> int -> 'a array = "caml_array_sub"
external unsafe_blit : 'a array -> int -> 'a array -> int -> int -> unit = "caml_array_blit"
external unsafe_fill : 'a array -> int -> int -> 'a -> unit = "caml_array_fill"
external append : 'a array -> 'a array -> 'a array = "caml_array_append"
external concat : 'a array list -> 'a array = "caml_array_concat"

module Floatarray = struct
  external create : int -> floatarray = "caml_floatarray_create"
  external length : floatarray -> int = "%floatarray_length"
  external get : floatarray -> int -> float = "%floatarray_safe_get"
  external set : floatarray -> int -> float -> unit = "%floatarray_safe_set"
  external unsafe_get : floatarray -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : floatarray -> int -> float -> unit = "%floatarray_unsafe_set"
end

let check_range name items start count = if start lor count < 0 || start > length items - count then invalid_arg name

(* Building *)

let init count f =
  if count > 0 then begin
    let items = make count (f 0) in
    for i = 1 to count - 1 do unsafe_set items i (f i) done;
    items
  end
  else if count = 0 then [||]
  else invalid_arg "Array.init"

let make_matrix rows columns x =
  if columns < 0 then invalid_arg "Array.make_matrix";
  let matrix = make rows [||] in
  for row = 0 to rows - 1 do unsafe_set matrix row (make columns x) done;
  matrix

let init_matrix rows columns f =
  if columns < 0 then invalid_arg "Array.init_matrix";
  let matrix = make rows [||] in
  for row = 0 to rows - 1 do unsafe_set matrix row (init columns (fun column -> f row column)) done;
  matrix

let copy items = if length items = 0 then [||] else unsafe_sub items 0 (length items)
let sub items start count = check_range "Array.sub" items start count; unsafe_sub items start count
let fill items start count x = check_range "Array.fill" items start count; unsafe_fill items start count x

let blit source from target at count =
  check_range "Array.blit" source from count;
  check_range "Array.blit" target at count;
  unsafe_blit source from target at count

let map f items = init (length items) (fun i -> f (unsafe_get items i))
let mapi f items = init (length items) (fun i -> f i (unsafe_get items i))
let map_inplace f items = for i = 0 to length items - 1 do unsafe_set items i (f (unsafe_get items i)) done
let mapi_inplace f items = for i = 0 to length items - 1 do unsafe_set items i (f i (unsafe_get items i)) done

(* Walking *)

let iter f items = for i = 0 to length items - 1 do f (unsafe_get items i) done
let iteri f items = for i = 0 to length items - 1 do f i (unsafe_get items i) done

let fold_left f start items =
  let acc = ref start in
  for i = 0 to length items - 1 do acc := f !acc (unsafe_get items i) done;
  !acc

let fold_right f items start =
  let acc = ref start in
  for i = length items - 1 downto 0 do acc := f (unsafe_get items i) !acc done;
  !acc

let fold_left_map f start items =
  let acc = ref start in
  let mapped = map (fun x -> let next, y = f !acc x in acc := next; y) items in
  (!acc, mapped)

let rec count_from n list = match list with [] -> n | _ :: rest -> count_from (n + 1) rest

let rec store items i step list =
  match list with [] -> items | x :: rest -> unsafe_set items i x; store items (i + step) step rest

let to_list items = fold_right (fun x list -> x :: list) items []
let of_list list = match list with [] -> [||] | x :: rest -> store (make (count_from 1 rest) x) 1 1 rest

(* Two arrays *)

let common_length message first second = if length first = length second then length first else invalid_arg message

let iter2 f first second =
  for i = 0 to common_length "Array.iter2: arrays must have the same length" first second - 1 do
    f (unsafe_get first i) (unsafe_get second i)
  done

let map2 f first second =
  let count = common_length "Array.map2: arrays must have the same length" first second in
  init count (fun i -> f (unsafe_get first i) (unsafe_get second i))

let combine first second =
  init (common_length "Array.combine" first second) (fun i -> (unsafe_get first i, unsafe_get second i))

let split pairs = (map fst pairs, map snd pairs)

(* Searching *)

(* The first index below [count] that passes, or [count]. *)
let first_index test count =
  let i = ref 0 in
  while !i < count && not (test !i) do incr i done;
  !i

let exists test items = first_index (fun i -> test (unsafe_get items i)) (length items) < length items
let for_all test items = first_index (fun i -> not (test (unsafe_get items i))) (length items) = length items
let mem wanted items = exists (fun x -> compare x wanted = 0) items
let memq wanted items = exists (fun x -> x == wanted) items

let exists2 test first second =
  let count = common_length "Array.exists2" first second in
  first_index (fun i -> test (unsafe_get first i) (unsafe_get second i)) count < count

let for_all2 test first second =
  let count = common_length "Array.for_all2" first second in
  first_index (fun i -> not (test (unsafe_get first i) (unsafe_get second i))) count = count

let rec find_from f items i =
  if i = length items then None
  else match f i (unsafe_get items i) with None -> find_from f items (i + 1) | found -> found

let find_mapi f items = find_from f items 0
let find_map f items = find_from (fun _ x -> f x) items 0
let find_opt test items = find_from (fun _ x -> if test x then Some x else None) items 0
let find_index test items = find_from (fun i x -> if test x then Some i else None) items 0

(* Ordering *)

let sort order items = CamlinternalSort.sort order items
let stable_sort order items = CamlinternalSort.sort order items
let fast_sort order items = CamlinternalSort.sort order items

let shuffle ~rand items =
  for last = length items - 1 downto 1 do
    let pick = rand (last + 1) in
    if pick < 0 || pick > last then
      invalid_arg
        ("Array.shuffle: 'rand " ^ string_of_int (last + 1) ^ "' returned " ^ string_of_int pick
       ^ ", out of expected range [0; " ^ string_of_int last ^ "]");
    let picked = unsafe_get items pick in
    unsafe_set items pick (unsafe_get items last);
    unsafe_set items last picked
  done

let rec seq_from f items i () =
  if i < length items then Seq.Cons (f i (unsafe_get items i), seq_from f items (i + 1)) else Seq.Nil

let to_seq items = seq_from (fun _ x -> x) items 0
let to_seqi items = seq_from (fun i x -> (i, x)) items 0

let of_seq seq =
  match Seq.fold_left (fun reversed x -> x :: reversed) [] seq with
  | [] -> [||]
  | last :: earlier -> let count = count_from 1 earlier in store (make count last) (count - 2) (-1) earlier
