external length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_unsafe_get"
external set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"
external slice : 'a array -> int -> int -> 'a array = "caml_array_sub"
external count : bool -> int = "%identity"
external is_immediate : 'a -> bool = "%obj_is_int"
external tag : 'a array -> int = "caml_obj_tag" [@@noalloc]

let flat_tag = 254
let short_run = 8
let cached_run = 8192

let insertion_sort order items low high =
  for next = low + 1 to high - 1 do
    let item = get items next and hole = ref next in
    while !hole > low && order (get items (!hole - 1)) item > 0 do
      set items !hole (get items (!hole - 1));
      decr hole
    done;
    set items !hole item
  done

(* Choosing a side by arithmetic spares a branch that random input mispredicts. But when the items
   are blocks too many for the cache, a branch lets the processor fetch the next ones early. *)
let merge order source target low middle high =
  let left = ref low and right = ref middle and next = ref low in
  if order (get source (middle - 1)) (get source middle) <= 0 then ()
  else if high - low <= cached_run || tag source = flat_tag || is_immediate (get source low) then
    while !left < middle && !right < high do
      let x = get source !left and y = get source !right in
      let from_right = order x y > 0 in
      set target !next (if from_right then y else x);
      incr next;
      right := !right + count from_right;
      left := !left + 1 - count from_right
    done
  else
    while !left < middle && !right < high do
      let x = get source !left and y = get source !right in
      if order x y > 0 then (set target !next y; incr right) else (set target !next x; incr left);
      incr next
    done;
  for i = !left to middle - 1 do set target (!next + i - !left) (get source i) done;
  for i = !right to high - 1 do set target i (get source i) done

(* Both arrays hold the same items from [low] to [high]; [target] ends with them sorted. *)
let rec sort_range order spare target low high =
  if high - low <= short_run then insertion_sort order target low high
  else begin
    let middle = (low + high) lsr 1 in
    sort_range order target spare low middle;
    sort_range order target spare middle high;
    merge order spare target low middle high
  end

let sort order items =
  let total = length items in
  sort_range order (if total <= short_run then items else slice items 0 total) items 0 total
