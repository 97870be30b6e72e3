type !'a t

external allocate : int -> 'a t = "mlc_weak_create"
external unsafe_set : 'a t -> int -> 'a option -> unit = "mlc_weak_set" [@@noalloc]
external unsafe_get : 'a t -> int -> 'a option = "mlc_weak_get"

let create size = if size < 0 || size >= Sys.max_array_length then invalid_arg "Weak.create" else allocate size
let length (array : 'a t) = Obj.size (Obj.repr array) - 1

let within name array start count =
  if start < 0 || count < 0 || start > length array - count then invalid_arg name

let set array index item = within "Weak.set" array index 1; unsafe_set array index item
let get array index = within "Weak.get" array index 1; unsafe_get array index
let check array index = within "Weak.check" array index 1; unsafe_get array index != None

let get_copy (array : 'a t) index : 'a option =
  within "Weak.get_copy" array index 1;
  match unsafe_get array index with
  | Some item when Obj.tag (Obj.repr item) < Obj.custom_tag -> Some (Obj.obj (Obj.dup (Obj.repr item)))
  | other -> other

let fill array start count item =
  within "Weak.fill" array start count;
  for index = start to start + count - 1 do unsafe_set array index item done

let blit source from target into count =
  within "Weak.blit" source from count;
  within "Weak.blit" target into count;
  for step = 0 to count - 1 do
    let offset = if into > from then count - 1 - step else step in
    unsafe_set target (into + offset) (unsafe_get source (from + offset))
  done

module type S = sig
  type data
  type t

  val create : int -> t
  val clear : t -> unit
  val merge : t -> data -> data
  val add : t -> data -> unit
  val remove : t -> data -> unit
  val find : t -> data -> data
  val find_opt : t -> data -> data option
  val find_all : t -> data -> data list
  val mem : t -> data -> bool
  val iter : (data -> unit) -> t -> unit
  val fold : (data -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  val count : t -> int
  val stats : t -> int * int * int * int * int * int
end

(* One weak array holds the elements in order of arrival, and buckets are chains of its indexes.
   Emptied slots are reclaimed when the array is full. *)
module Make (H : Hashtbl.HashedType) = struct
  type data = H.t

  type nonrec t = {
    mutable items : data t;
    mutable hashes : int array;
    mutable next : int array;
    mutable first : int array;
    mutable used : int;
  }

  let none = -1
  let set_item = set

  let create size =
    let size = max 7 (min size 1_000_000) in
    { items = allocate size; hashes = Array.make size 0; next = Array.make size none;
      first = Array.make size none; used = 0 }

  let fold visit set start =
    let items = set.items and result = ref start in
    for index = 0 to min set.used (length items) - 1 do
      match unsafe_get items index with Some item -> result := visit item !result | None -> ()
    done;
    !result

  let iter visit set = fold (fun item () -> visit item) set ()
  let count set = fold (fun _ total -> total + 1) set 0
  let bucket set hash = hash land max_int mod Array.length set.first

  let link set hash item =
    let index = set.used and bucket = bucket set hash in
    set_item set.items index item;
    set.hashes.(index) <- hash;
    set.next.(index) <- set.first.(bucket);
    set.first.(bucket) <- index;
    set.used <- index + 1

  let reset set size =
    set.items <- allocate size;
    set.hashes <- Array.make size 0;
    set.next <- Array.make size none;
    set.first <- Array.make size none;
    set.used <- 0

  let clear set = reset set 7

  let insert set hash item =
    if set.used = length set.items then begin
      let { items; hashes; used; _ } = set in
      reset set ((2 * count set) + 7);
      for index = 0 to used - 1 do
        match get items index with None -> () | survivor -> link set hashes.(index) survivor
      done
    end;
    link set hash (Some item)

  (* The first equal element in the chain from [index] on, with its own index. *)
  let rec search set hash wanted index =
    if index = none then None
    else
      match if set.hashes.(index) = hash then get set.items index else None with
      | Some item when H.equal item wanted -> Some (item, index)
      | _ -> search set hash wanted set.next.(index)

  let locate set hash wanted = search set hash wanted set.first.(bucket set hash)
  let add set item = insert set (H.hash item) item
  let find_opt set wanted = match locate set (H.hash wanted) wanted with Some (item, _) -> Some item | None -> None
  let find set wanted = match find_opt set wanted with Some item -> item | None -> raise Not_found
  let mem set wanted = find_opt set wanted != None

  let merge set item =
    let hash = H.hash item in
    match locate set hash item with Some (known, _) -> known | None -> insert set hash item; item

  let remove set wanted =
    match locate set (H.hash wanted) wanted with Some (_, index) -> set_item set.items index None | None -> ()

  let find_all set wanted =
    let hash = H.hash wanted in
    let rec gather found = function
      | Some (item, index) -> gather (item :: found) (search set hash wanted set.next.(index))
      | None -> List.rev found
    in
    gather [] (locate set hash wanted)

  let stats set =
    let rec chain size index = if index = none then size else chain (size + 1) set.next.(index) in
    let sizes = Array.map (chain 0) set.first in
    Array.sort Int.compare sizes;
    let buckets = Array.length sizes in
    (buckets, count set, set.used, sizes.(0), sizes.(buckets / 2), sizes.(buckets - 1))
end
