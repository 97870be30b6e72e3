(* A [floatarray] is laid out as a [float array], so this is [Array] at that type. *)

type t = floatarray

external flat : t -> float array = "%identity"
external packed : float array -> t = "%identity"
external all_flat : t list -> float array list = "%identity"
external create : int -> t = "caml_floatarray_create"
external length : t -> int = "%floatarray_length"
external get : t -> int -> float = "%floatarray_safe_get"
external set : t -> int -> float -> unit = "%floatarray_safe_set"
external unsafe_get : t -> int -> float = "%floatarray_unsafe_get"
external unsafe_set : t -> int -> float -> unit = "%floatarray_unsafe_set"

let check_range name items start count = if start lor count < 0 || start > length items - count then invalid_arg name
let check_lengths name a b = if length a <> length b then invalid_arg (name ^ ": arrays must have the same length")

let init count f =
  if count < 0 then invalid_arg "Float.Array.init";
  let items = create count in
  for i = 0 to count - 1 do unsafe_set items i (f i) done;
  items

let make count x = packed (Array.make count x)

let matrix name rows columns row =
  if columns < 0 then invalid_arg name;
  let matrix = Array.make rows (create 0) in
  Array.mapi_inplace (fun i _ -> row i) matrix;
  matrix

let make_matrix rows columns x = matrix "Float.Array.make_matrix" rows columns (fun _ -> make columns x)

let init_matrix rows columns f =
  matrix "Float.Array.init_matrix" rows columns (fun row -> init columns (fun i -> f row i))

let append first second = packed (Array.append (flat first) (flat second))
let concat arrays = packed (Array.concat (all_flat arrays))
let sub items start count = check_range "Float.Array.sub" items start count; packed (Array.sub (flat items) start count)
let copy items = packed (Array.copy (flat items))
let fill items start count x = check_range "Float.Array.fill" items start count; Array.fill (flat items) start count x

let blit source from target at count =
  check_range "Float.array.blit" source from count;
  check_range "Float.array.blit" target at count;
  Array.blit (flat source) from (flat target) at count

let to_list items = Array.to_list (flat items)
let of_list list = packed (Array.of_list list)
let iter f items = Array.iter f (flat items)
let iteri f items = Array.iteri f (flat items)
let map f items = init (length items) (fun i -> f (unsafe_get items i))
let mapi f items = init (length items) (fun i -> f i (unsafe_get items i))
let map_inplace f items = Array.map_inplace f (flat items)
let mapi_inplace f items = Array.mapi_inplace f (flat items)
let fold_left f start items = Array.fold_left f start (flat items)
let fold_right f items start = Array.fold_right f (flat items) start
let iter2 f a b = check_lengths "Float.Array.iter2" a b; Array.iter2 f (flat a) (flat b)
let map2 f a b = check_lengths "Float.Array.map2" a b; packed (Array.map2 f (flat a) (flat b))
let for_all test items = Array.for_all test (flat items)
let exists test items = Array.exists test (flat items)
let mem wanted items = Array.mem wanted (flat items)
let mem_ieee wanted items = exists (fun x -> x = wanted) items
let find_opt test items = Array.find_opt test (flat items)
let find_index test items = Array.find_index test (flat items)
let find_map f items = Array.find_map f (flat items)
let find_mapi f items = Array.find_mapi f (flat items)
let sort order items = Array.sort order (flat items)
let stable_sort order items = sort order items
let fast_sort order items = sort order items
let shuffle ~rand items = Array.shuffle ~rand (flat items)
let to_seq items = Array.to_seq (flat items)
let to_seqi items = Array.to_seqi (flat items)
let of_seq seq = packed (Array.of_seq seq)
let map_to_array f items = Array.map f (flat items)
let map_from_array f items = init (Array.length items) (fun i -> f (Array.unsafe_get items i))
