(* The storage has the type [slot array], which is known not to be flat, and a spare slot holds [Vacant], which keeps
   nothing alive. An item never has that type itself. *)
type slot = Vacant | Occupied of slot [@@warning "-37"]
type !'a t = { mutable slots : slot array; mutable count : int }

external unsafe_read : slot array -> int -> 'a = "%array_unsafe_get"
external unsafe_write : slot array -> int -> 'a -> unit = "%array_unsafe_set"
external as_item : slot -> 'a = "%identity"
external threads : unit -> bool = "%threads"

(* Threads that race may leave [count] at odds with the slots. So there indexes are checked, and a spare slot holds a
   block that no item can be. *)
let marker = Occupied (if threads () then Sys.opaque_identity Vacant else Vacant)
let[@inline] spare () = if threads () then marker else Vacant
let[@inline never] raced () = invalid_arg "Dynarray: invalid state caused by an unsynchronized concurrent length change"

let[@inline] read (slots : slot array) i : 'a =
  if threads () then let slot = slots.(i) in if slot == marker then raced () else as_item slot else unsafe_read slots i

let[@inline] write (slots : slot array) i (x : 'a) =
  if threads () && (i < 0 || i >= Array.length slots) then raced ();
  unsafe_write slots i x

let largest = (1 lsl 54) - 1
let refuse name reason = invalid_arg ("Dynarray." ^ name ^ ": " ^ reason)
let check_size name what n = if n < 0 then refuse name ("negative " ^ what ^ " " ^ string_of_int n ^ " requested")
let[@inline] item (array : 'a t) i : 'a = read array.slots i

let[@inline never] out_of_bounds name count i =
  let range = if count = 0 then "empty dynarray" else "0.." ^ string_of_int (count - 1) in
  refuse name ("index " ^ string_of_int i ^ " out of bounds (" ^ range ^ ")")

let[@inline never] changed name before after =
  refuse name ("a length change from " ^ string_of_int before ^ " to " ^ string_of_int after ^
    " occurred during iteration")

let[@inline] check_unchanged name array count = if array.count <> count then changed name count array.count

let create () = { slots = [||]; count = 0 }
let length array = array.count
let is_empty array = array.count = 0
let capacity array = Array.length array.slots
let[@inline] get array i = if i < 0 || i >= array.count then out_of_bounds "get" array.count i else item array i

let[@inline] set (array : 'a t) i (x : 'a) =
  if i < 0 || i >= array.count then out_of_bounds "set" array.count i else write array.slots i x

let get_last array = if is_empty array then refuse "get_last" "empty array" else item array (array.count - 1)
let find_last array = if is_empty array then None else Some (get_last array)

let init count (f : int -> 'a) : 'a t =
  check_size "init" "length" count;
  let slots = Array.make count (spare ()) in
  for i = 0 to count - 1 do write slots i (f i) done;
  { slots; count }

let make count x = check_size "make" "length" count; init count (fun _ -> x)
let copy array = { slots = Array.sub array.slots 0 array.count; count = array.count }

(* Capacity *)

let set_capacity array wanted =
  check_size "set_capacity" "capacity" wanted;
  if wanted <> capacity array then begin
    let slots = Array.make wanted (spare ()) in
    array.count <- min array.count wanted;
    Array.blit array.slots 0 slots 0 array.count;
    array.slots <- slots
  end

let[@inline never] ensure_capacity array wanted =
  check_size "ensure_capacity" "capacity" wanted;
  if wanted > largest then
    refuse "ensure_capacity" ("cannot grow to requested length " ^ string_of_int wanted ^
      " (max_array_length is " ^ string_of_int largest ^ ")");
  let now = capacity array in
  if wanted > now then set_capacity array (max wanted (max 8 (if now <= 512 then 2 * now else now + (now / 2))))

let ensure_extra_capacity array extra = ensure_capacity array (array.count + extra)
let fit_capacity array = set_capacity array array.count
let reset array = set_capacity array 0

(* Adding and removing *)

let add_last (array : 'a t) (x : 'a) =
  let at = array.count in
  if at = capacity array then ensure_capacity array (at + 1);
  write array.slots at x;
  array.count <- at + 1

let append_iter array iter collection = iter (fun x -> add_last array x) collection
let append_array array items = ensure_extra_capacity array (Array.length items); append_iter array Array.iter items
let append_list array items = append_iter array List.iter items
let append_seq array items = append_iter array Seq.iter items

let blit ~(src : 'a t) ~src_pos ~(dst : 'a t) ~dst_pos ~len =
  let bad_region side start array =
    refuse "blit"
      ("invalid " ^ side ^ " region (" ^ string_of_int start ^ ".." ^ string_of_int (start + len) ^ ") in " ^ side
     ^ " dynarray of length " ^ string_of_int array.count)
  in
  if len < 0 then refuse "blit" ("invalid blit length (" ^ string_of_int len ^ ")");
  if src_pos < 0 || src_pos > src.count - len then bad_region "source" src_pos src;
  if dst_pos < 0 || dst_pos > dst.count then bad_region "target" dst_pos dst;
  ensure_capacity dst (dst_pos + len);
  Array.blit src.slots src_pos dst.slots dst_pos len;
  dst.count <- max dst.count (dst_pos + len)

let append array other =
  let len = other.count in
  blit ~src:other ~src_pos:0 ~dst:array ~dst_pos:array.count ~len;
  check_unchanged "append" other len

let pop_last array =
  if is_empty array then raise Not_found;
  let last = array.count - 1 in
  let x = item array last in
  write array.slots last (spare ());
  array.count <- last;
  x

let pop_last_opt array = if is_empty array then None else Some (pop_last array)
let remove_last array = if not (is_empty array) then ignore (pop_last array)

let truncate array count =
  check_size "truncate" "length" count;
  if count < array.count then (Array.fill array.slots count (array.count - count) (spare ()); array.count <- count)

let clear array = truncate array 0

(* Walking. The length is checked after each call, so no walk meets a vacant slot. *)

let[@inline] checked name array count result = check_unchanged name array count; result

let walk name f array =
  let count = array.count in
  for i = 0 to count - 1 do checked name array count (f i (item array i)) done

let iter f array = walk "iter" (fun _ x -> f x) array
let iteri f array = walk "iteri" f array
let map f array = let count = array.count in init count (fun i -> checked "map" array count (f (item array i)))
let mapi f array = let count = array.count in init count (fun i -> checked "mapi" array count (f i (item array i)))

let fold_left f start array =
  let acc = ref start and count = array.count in
  for i = 0 to count - 1 do acc := checked "fold_left" array count (f !acc (item array i)) done;
  !acc

let fold_right f array start =
  let acc = ref start and count = array.count in
  for i = count - 1 downto 0 do acc := checked "fold_right" array count (f (item array i) !acc) done;
  !acc

let filter test array = let kept = create () in walk "filter" (fun _ x -> if test x then add_last kept x) array; kept

let filter_map f array =
  let kept = create () in
  walk "filter_map" (fun _ x -> match f x with Some y -> add_last kept y | None -> ()) array;
  kept

let rec search name f array count i =
  if i = count then None
  else
    match checked name array count (f i (item array i)) with
    | None -> search name f array count (i + 1)
    | found -> found

let first name test array = search name (fun i x -> if test x then Some (i, x) else None) array array.count 0
let find_mapi f array = search "find_mapi" f array array.count 0
let find_map f array = search "find_map" (fun _ x -> f x) array array.count 0
let find_opt test array = Option.map snd (first "find_opt" test array)
let find_index test array = Option.map fst (first "find_index" test array)
let exists test array = Option.is_some (first "exists" test array)
let for_all test array = Option.is_none (first "for_all" (fun x -> not (test x)) array)
let mem wanted array = exists (fun x -> compare x wanted = 0) array
let memq wanted array = exists (fun x -> x == wanted) array

let difference name order a b =
  let count = b.count in
  let differs i x = match checked name b count (order x (item b i)) with 0 -> None | sign -> Some sign in
  if a.count <> count then a.count - count else Option.value (search name differs a count 0) ~default:0

let compare order a b = difference "compare" order a b
let equal same a b = difference "equal" (fun x y -> if same x y then 0 else 1) a b = 0

(* Conversions *)

let of_array items = init (Array.length items) (Array.unsafe_get items)
let to_array array = Array.init array.count (fun i -> item array i)
let of_list items = let array = create () in set_capacity array (List.length items); append_list array items; array
let to_list array = fold_right List.cons array []
let of_seq items = let array = create () in append_seq array items; array

let rec strict_seq name array count step i () =
  check_unchanged name array count;
  if i < 0 || i >= count then Seq.Nil else Seq.Cons (item array i, strict_seq name array count step (i + step))

let rec forward array i () = if i < array.count then Seq.Cons (item array i, forward array (i + 1)) else Seq.Nil

let rec backward array i () =
  let i = min i (array.count - 1) in
  if i < 0 then Seq.Nil else Seq.Cons (item array i, backward array (i - 1))

let to_seq array = strict_seq "to_seq" array array.count 1 0
let to_seq_rev array = strict_seq "to_seq_rev" array array.count (-1) (array.count - 1)
let to_seq_reentrant array = forward array 0
let to_seq_rev_reentrant array = backward array (array.count - 1)
