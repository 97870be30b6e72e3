module Cell = Obj.Ephemeron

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
  val length : 'a t -> int
  val stats : 'a t -> Hashtbl.statistics
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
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
  val length : 'a t -> int
  val stats : 'a t -> Hashtbl.statistics
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
end

(* A cell never changes once it is filled, so it has its data for exactly as long as it has all its keys. *)
let filled cell data = Cell.set_data cell (Obj.repr data); cell
let data_of cell = match Cell.get_data cell with Some data -> Some (Obj.obj data) | None -> None
let key_is equal cell i key = match Cell.get_key cell i with Some held -> equal key (Obj.obj held) | None -> false
let one key = let cell = Cell.create 1 in Cell.set_key cell 0 (Obj.repr key); cell
let two first second =
  let cell = Cell.create 2 in Cell.set_key cell 0 (Obj.repr first); Cell.set_key cell 1 (Obj.repr second); cell

let many keys =
  let cell = Cell.create (Array.length keys) in
  Array.iteri (fun i key -> Cell.set_key cell i (Obj.repr key)) keys;
  cell

let keys_are equal cell keys =
  let rec from i = i = Array.length keys || (key_is equal cell i keys.(i) && from (i + 1)) in
  Cell.length cell = Array.length keys && from 0

let[@tail_mod_cons] rec without_first is_wanted items =
  match items with [] -> [] | item :: rest -> if is_wanted item then rest else item :: without_first is_wanted rest

module type Keys = sig
  type t
  val hash : int -> t -> int
  val cell : t -> Cell.t
  val are_in : Cell.t -> t -> bool
end

module Table (Keys : Keys) = struct
  type key = Keys.t
  type entry = { code : int; mutable cell : Cell.t }
  type !'a t = { mutable count : int; mutable buckets : entry list array; seed : int; initial : int }

  let create ?(random = Hashtbl.is_randomized ()) size =
    let rec enough buckets = if buckets >= size || buckets >= 1 lsl 53 then buckets else enough (2 * buckets) in
    let seed = if random then Random.State.bits (Random.State.make_self_init ()) else 0 and initial = enough 16 in
    { count = 0; buckets = Array.make initial []; seed; initial }

  let empty table size = table.count <- 0; table.buckets <- Array.make size []
  let clear table = empty table (Array.length table.buckets)
  let reset table = empty table table.initial
  let copy table =
    { table with buckets = Array.map (List.map (fun entry -> { entry with cell = entry.cell })) table.buckets }
  let length table = table.count
  let slot table code = code land (Array.length table.buckets - 1)
  let alive entries = List.filter (fun entry -> Cell.check_data entry.cell) entries

  let clean table =
    Array.map_inplace alive table.buckets;
    table.count <- Array.fold_left (fun count entries -> count + List.length entries) 0 table.buckets

  let push table entry = let i = slot table entry.code in table.buckets.(i) <- entry :: table.buckets.(i)

  (* A table that is mostly dead keeps its size. *)
  let make_room table =
    clean table;
    let old = table.buckets in
    if 2 * table.count >= Array.length old then begin
      table.buckets <- Array.make (2 * Array.length old) [];
      Array.iter (fun entries -> List.iter (push table) (List.rev entries)) old
    end

  let insert table code key data =
    push table { code; cell = filled (Keys.cell key) data };
    table.count <- table.count + 1;
    if table.count > 2 * Array.length table.buckets then make_room table

  let binds code key entry = entry.code = code && Keys.are_in entry.cell key
  let lookup table code key = List.find_opt (binds code key) table.buckets.(slot table code)
  let add table key data = insert table (Keys.hash table.seed key) key data
  let mem table key = Option.is_some (lookup table (Keys.hash table.seed key) key)

  let search gather table key =
    let code = Keys.hash table.seed key in
    gather (fun entry -> if binds code key entry then data_of entry.cell else None) table.buckets.(slot table code)

  let find_opt table key = search List.find_map table key
  let find_all table key = search List.filter_map table key
  let find table key = match find_opt table key with Some data -> data | None -> raise Not_found

  let remove table key =
    let code = Keys.hash table.seed key in
    let goes entry = binds code key entry && (table.count <- table.count - 1; true) and i = slot table code in
    table.buckets.(i) <- without_first goes table.buckets.(i)

  let replace table key data =
    let code = Keys.hash table.seed key in
    match lookup table code key with
    | Some entry -> entry.cell <- filled (Keys.cell key) data
    | None -> insert table code key data

  let add_seq table seq = Seq.iter (fun (key, data) -> add table key data) seq
  let replace_seq table seq = Seq.iter (fun (key, data) -> replace table key data) seq
  let of_seq seq = let table = create 16 in replace_seq table seq; table

  let statistics lengths : Hashtbl.statistics =
    let longest = Array.fold_left Int.max 0 lengths in
    let bucket_histogram = Array.make (longest + 1) 0 in
    Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) lengths;
    { num_bindings = Array.fold_left ( + ) 0 lengths; num_buckets = Array.length lengths; max_bucket_length = longest;
      bucket_histogram }

  let stats table = statistics (Array.map List.length table.buckets)
  let stats_alive table = statistics (Array.map (fun entries -> List.length (alive entries)) table.buckets)
end

module Unseeded (Table : SeededS) = struct
  include Table

  let create size = create ~random:false size
  let of_seq seq = let table = create 16 in replace_seq table seq; table
end

module Seeded (H : Hashtbl.HashedType) = struct
  type t = H.t

  let equal = H.equal
  let seeded_hash (_ : int) key = H.hash key
end

(* What a bucket is, whatever its keys. *)
module Cells = struct
  let make () : Cell.t list ref = ref []
  let length bucket = List.length !bucket
  let clear bucket = bucket := []
  let push bucket cell = bucket := cell :: !bucket
  let drop bucket is_wanted = bucket := without_first is_wanted !bucket
  let first bucket is_wanted = Option.bind (List.find_opt is_wanted !bucket) data_of
end

module K1 = struct
  type ('k, 'd) t = Cell.t

  let make key data = filled (one key) data
  let has key cell = key_is ( == ) cell 0 key
  let query cell key = if has key cell then data_of cell else None

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Table (struct
    type t = H.t

    let hash = H.seeded_hash
    let cell = one
    let are_in cell key = key_is H.equal cell 0 key
  end)

  module Make (H : Hashtbl.HashedType) = Unseeded (MakeSeeded (Seeded (H)))

  module Bucket = struct
    type ('k, 'd) t = Cell.t list ref

    let add bucket key data = Cells.push bucket (make key data)
    let remove bucket key = Cells.drop bucket (has key)
    let find bucket key = Cells.first bucket (has key)

    include Cells
  end
end

module K2 = struct
  type ('k1, 'k2, 'd) t = Cell.t

  let make first second data = filled (two first second) data
  let has first second cell = key_is ( == ) cell 0 first && key_is ( == ) cell 1 second
  let query cell first second = if has first second cell then data_of cell else None

  module MakeSeeded (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) = Table (struct
    type t = H1.t * H2.t

    let hash seed (first, second) = H1.seeded_hash seed first + (65599 * H2.seeded_hash seed second)
    let cell (first, second) = two first second
    let are_in cell (first, second) = key_is H1.equal cell 0 first && key_is H2.equal cell 1 second
  end)

  module Make (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) = Unseeded (MakeSeeded (Seeded (H1)) (Seeded (H2)))

  module Bucket = struct
    type ('k1, 'k2, 'd) t = Cell.t list ref

    let add bucket first second data = Cells.push bucket (make first second data)
    let remove bucket first second = Cells.drop bucket (has first second)
    let find bucket first second = Cells.first bucket (has first second)

    include Cells
  end
end

module Kn = struct
  type ('k, 'd) t = Cell.t

  let make keys data = filled (many keys) data
  let has keys cell = keys_are ( == ) cell keys
  let query cell keys = if has keys cell then data_of cell else None

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Table (struct
    type t = H.t array

    let hash seed keys = Array.fold_left (fun sum key -> sum + (65599 * H.seeded_hash seed key)) 0 keys
    let cell = many
    let are_in cell keys = keys_are H.equal cell keys
  end)

  module Make (H : Hashtbl.HashedType) = Unseeded (MakeSeeded (Seeded (H)))

  module Bucket = struct
    type ('k, 'd) t = Cell.t list ref

    let add bucket keys data = Cells.push bucket (make keys data)
    let remove bucket keys = Cells.drop bucket (has keys)
    let find bucket keys = Cells.first bucket (has keys)

    include Cells
  end
end
