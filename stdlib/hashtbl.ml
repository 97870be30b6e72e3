(* Buckets, their order and the growth rule are OCaml's, because iteration shows them. An entry keeps
   its hash code, so that growing hashes nothing and a search compares few keys. In a program that can
   tell, an entry is as OCaml's, which lacks that last field. *)

type ('k, 'v) chain = End | Entry of { mutable key : 'k; mutable data : 'v; mutable next : ('k, 'v) chain; code : int }

type ('k, 'v) t = {
  mutable count : int;
  mutable buckets : ('k, 'v) chain array;
  seed : int;
  mutable initial : int; (* The first size, negated during a walk: growing must then leave the old chains whole. *)
}

type statistics = { num_bindings : int; num_buckets : int; max_bucket_length : int; bucket_histogram : int array }

module type HashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : t -> int
end

module type S = sig
  type key
  type !'a t
  val create : int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : _ t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module type SeededHashedType = sig
  type t
  val equal : t -> t -> bool
  val seeded_hash : int -> t -> int
end

module type SeededS = sig
  type key
  type !'a t
  val create : ?random:bool -> int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : _ t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

external hash : 'a -> int = "%hash"
external unchanged : 'a -> 'a -> bool = "%unchanged"
external seeded_hash_param : int -> int -> int -> 'a -> int = "mlc_hash" [@@noalloc]
external random_seed : unit -> int array = "caml_sys_random_seed"

let hash_param meaningful total key = seeded_hash_param meaningful total 0 key
let seeded_hash seed key = seeded_hash_param 10 100 seed key
external run_parameter : char -> int = "mlc_run_parameter" [@@noalloc]

let randomized = ref (run_parameter 'R' > 0)
let randomize () = randomized := true
let is_randomized () = !randomized

(* What needs no key *)

type ('k, 'v) short_chain = Short of { mutable key : 'k; mutable data : 'v; mutable next : ('k, 'v) chain }

external is_exact : unit -> bool = "%exact_layouts"
external own_layout : 'a -> unit = "mlc_own_layout" [@@noalloc]
external fields : ('k, 'v) t -> int = "%obj_size"
external lengthen : ('k, 'v) short_chain -> ('k, 'v) chain = "%identity"

let[@inline] entry code key data next =
  if is_exact () then lengthen (Short { key; data; next }) else Entry { key; data; next; code }

(* One that OCaml 3 marshalled has only two fields, and another hash function. It can be walked and rebuilt. *)
let[@inline] is_ancient table = is_exact () && fields table < 4

let[@inline] seed_of table =
  if is_ancient table then invalid_arg "Hashtbl: unsupported hash table format" else table.seed

let[@inline] kept_code chain =
  own_layout chain;
  match chain with Entry e when not (is_exact ()) -> e.code | _ -> 0

let[@inline] may_have code chain = is_exact () || kept_code chain = code

let rec power_above size wanted = if size >= wanted || size >= 1 lsl 53 then size else power_above (2 * size) wanted
let fresh_seed () = Array.unsafe_get (random_seed ()) 0 land 0x3FFF_FFFF

let make seed size =
  let initial = power_above 16 size in
  { count = 0; buckets = Array.make initial End; seed; initial }

let create ?(random = !randomized) size = make (if random then fresh_seed () else 0) size
let length table = table.count

(* It takes the array, not the table, in which another domain may put a shorter one. *)
let[@inline] slot buckets code = code land (Array.length buckets - 1)
let[@inline] bucket table code = let buckets = table.buckets in Array.unsafe_get buckets (slot buckets code)

let clear table =
  if table.count > 0 then Array.fill table.buckets 0 (Array.length table.buckets) End;
  table.count <- 0

let reset table =
  if is_ancient table || Array.length table.buckets = abs table.initial then clear table
  else (table.buckets <- Array.make (abs table.initial) End; table.count <- 0)

(* Makes [chain] follow [previous], or head the bucket. *)
let[@inline] link buckets i previous chain =
  match previous with End -> Array.unsafe_set buckets i chain | Entry e -> e.next <- chain

let rec copy_after buckets i previous chain =
  match chain with
  | End -> ()
  | Entry e ->
    let twin = entry (kept_code chain) e.key e.data End in
    link buckets i previous twin;
    copy_after buckets i twin e.next

let copy_buckets old =
  let buckets = Array.make (Array.length old) End in
  for i = 0 to Array.length old - 1 do copy_after buckets i End (Array.unsafe_get old i) done;
  buckets

let copy table = { table with seed = seed_of table; buckets = copy_buckets table.buckets; initial = abs table.initial }

(* Deals a chain out to buckets [i] and [i + half], keeping its order. *)
let rec deal code_of table buckets i half low high chain =
  match chain with
  | End -> link buckets i low End; link buckets (i + half) high End
  | Entry e ->
    if (if is_exact () then code_of table e.key else kept_code chain) land half = 0 then
      (link buckets i low chain; deal code_of table buckets i half chain high e.next)
    else (link buckets (i + half) high chain; deal code_of table buckets i half low chain e.next)

let[@inline never] grow code_of table =
  let old = if table.initial < 0 then copy_buckets table.buckets else table.buckets in
  let half = Array.length old in
  let buckets = Array.make (2 * half) End in
  for i = 0 to half - 1 do deal code_of table buckets i half End End (Array.unsafe_get old i) done;
  table.buckets <- buckets

let insert code_of table code key data =
  let buckets = table.buckets in
  let i = slot buckets code in
  Array.unsafe_set buckets i (entry code key data (Array.unsafe_get buckets i));
  table.count <- table.count + 1;
  if table.count > 2 * Array.length buckets then grow code_of table

let rec before entry previous chain =
  match chain with Entry e when chain != entry -> before entry chain e.next | _ -> previous

let delete table code entry =
  match entry with
  | End -> ()
  | Entry e ->
    let buckets = table.buckets in
    link buckets (slot buckets code) (before entry End (bucket table code)) e.next;
    table.count <- table.count - 1

let[@inline] overwrite code_of table entry code key data =
  match entry with
  | End -> insert code_of table code key data
  | Entry e -> if not (unchanged e.key key) then e.key <- key; e.data <- data

let[@inline] data_of entry = match entry with Entry e -> e.data | End -> raise Not_found
let[@inline] data_opt entry = match entry with Entry e -> Some e.data | End -> None

let[@tail_mod_cons] rec all_data search chain =
  match search chain with End -> [] | Entry e -> e.data :: all_data search e.next

let rec fold_chain f chain acc =
  match chain with End -> acc | Entry { key; data; next; _ } -> fold_chain f next (f key data acc)

let[@inline] walking table walk =
  let is_outermost = (not (is_ancient table)) && table.initial > 0 in
  let flip () = if is_outermost then table.initial <- -table.initial in
  flip ();
  match walk table.buckets with result -> flip (); result | exception failure -> flip (); raise failure

let fold f table start =
  walking table (fun buckets ->
    let acc = ref start in
    for i = 0 to Array.length buckets - 1 do acc := fold_chain f (Array.unsafe_get buckets i) !acc done;
    !acc)

let iter f table = fold (fun key data () -> f key data) table ()

let rec filter_chain f table buckets i previous chain =
  match chain with
  | End -> ()
  | Entry e -> (
    match f e.key e.data with
    | Some data -> e.data <- data; filter_chain f table buckets i chain e.next
    | None ->
      link buckets i previous e.next;
      table.count <- table.count - 1;
      filter_chain f table buckets i previous e.next)

let filter_map_inplace f table =
  walking table (fun buckets ->
    for i = 0 to Array.length buckets - 1 do filter_chain f table buckets i End (Array.unsafe_get buckets i) done)

let stats table =
  let lengths = Array.map (fun chain -> fold_chain (fun _ _ n -> n + 1) chain 0) table.buckets in
  let longest = Array.fold_left max 0 lengths in
  let histogram = Array.make (longest + 1) 0 in
  Array.iter (fun n -> histogram.(n) <- histogram.(n) + 1) lengths;
  { num_bindings = table.count; num_buckets = Array.length lengths; max_bucket_length = longest;
    bucket_histogram = histogram }

let rec seq_from f buckets i chain () =
  match chain with
  | Entry e -> Seq.Cons (f e.key e.data, seq_from f buckets i e.next)
  | End -> if i = Array.length buckets then Seq.Nil else seq_from f buckets (i + 1) (Array.unsafe_get buckets i) ()

let to_seq table = seq_from (fun key data -> (key, data)) table.buckets 0 End
let to_seq_keys table = seq_from (fun key _ -> key) table.buckets 0 End
let to_seq_values table = seq_from (fun _ data -> data) table.buckets 0 End

(* Keys with their own hash and equality *)

module MakeSeeded (Key : SeededHashedType) = struct
  type key = Key.t
  type nonrec 'a t = (key, 'a) t

  let create = create
  let clear = clear
  let reset = reset
  let copy = copy
  let iter = iter
  let filter_map_inplace = filter_map_inplace
  let fold = fold
  let length = length
  let stats = stats
  let to_seq = to_seq
  let to_seq_keys = to_seq_keys
  let to_seq_values = to_seq_values

  let[@inline] code_of table key = Key.seeded_hash (seed_of table) key

  let rec search code key chain =
    match chain with
    | Entry e when not (may_have code chain && Key.equal key e.key) -> search code key e.next
    | _ -> chain

  let lookup table key = let code = code_of table key in search code key (bucket table code)
  let add table key data = insert code_of table (code_of table key) key data
  let find table key = data_of (lookup table key)
  let find_opt table key = data_opt (lookup table key)
  let mem table key = lookup table key != End
  let remove table key = let code = code_of table key in delete table code (search code key (bucket table code))
  let find_all table key = let code = code_of table key in all_data (search code key) (bucket table code)

  let replace table key data =
    let code = code_of table key in
    overwrite code_of table (search code key (bucket table code)) code key data

  let add_seq table seq = Seq.iter (fun (key, data) -> add table key data) seq
  let replace_seq table seq = Seq.iter (fun (key, data) -> replace table key data) seq
  let of_seq seq = let table = create 16 in replace_seq table seq; table
end

module Make (Key : HashedType) = struct
  include MakeSeeded (struct
    type t = Key.t

    let equal a b = Key.equal a b
    let seeded_hash (_ : int) key = Key.hash key
  end)

  let create size = make 0 size
  let of_seq seq = let table = create 16 in replace_seq table seq; table
end

(* Keys under the structural hash and equality *)

let[@inline] code_of table key = if seed_of table = 0 then hash key else seeded_hash table.seed key

let rec search code key chain =
  match chain with
  | Entry e when not (may_have code chain && compare key e.key = 0) -> search code key e.next
  | _ -> chain

let lookup table key = let code = code_of table key in search code key (bucket table code)
let add table key data = insert code_of table (code_of table key) key data
let find table key = data_of (lookup table key)
let find_opt table key = data_opt (lookup table key)
let mem table key = lookup table key != End
let remove table key = let code = code_of table key in delete table code (search code key (bucket table code))

let find_all table key =
  let code = code_of table key in all_data (fun chain -> search code key chain) (bucket table code)

let replace table key data =
  let code = code_of table key in
  overwrite code_of table (search code key (bucket table code)) code key data

let add_seq table seq = Seq.iter (fun (key, data) -> add table key data) seq
let replace_seq table seq = Seq.iter (fun (key, data) -> replace table key data) seq
let of_seq seq = let table = create 16 in replace_seq table seq; table

let rebuild ?(random = !randomized) table =
  let seed = if random then fresh_seed () else if is_ancient table then 0 else table.seed in
  let rebuilt = make seed (Array.length table.buckets) in
  List.iter (fun (key, data) -> add rebuilt key data) (fold (fun key data later -> (key, data) :: later) table []);
  if is_ancient table then rebuilt else { rebuilt with initial = abs table.initial }
