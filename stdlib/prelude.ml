class Show 'a = sig
  val show : 'a -> string
end

class Eq 'a = sig
  val ( = ) : 'a -> 'a -> bool
  val ( <> ) : 'a -> 'a -> bool
  let ( <> ) a b = not (a = b)
end

class Ord 'a when Eq 'a = sig
  val compare : 'a -> 'a -> int
  val ( < ) : 'a -> 'a -> bool
  val ( <= ) : 'a -> 'a -> bool
  val ( > ) : 'a -> 'a -> bool
  val ( >= ) : 'a -> 'a -> bool
  val min : 'a -> 'a -> 'a
  val max : 'a -> 'a -> 'a
  let ( < ) a b = Stdlib.( < ) (compare a b) 0
  let ( <= ) a b = Stdlib.( <= ) (compare a b) 0
  let ( > ) a b = Stdlib.( > ) (compare a b) 0
  let ( >= ) a b = Stdlib.( >= ) (compare a b) 0
  let min a b = if a <= b then a else b
  let max a b = if a >= b then a else b
end

class Hash 'a = sig
  val hash : 'a -> int
end

class Num 'a = sig
  val ( + ) : 'a -> 'a -> 'a
  val ( - ) : 'a -> 'a -> 'a
  val ( * ) : 'a -> 'a -> 'a
  val ( / ) : 'a -> 'a -> 'a
  val ( ~- ) : 'a -> 'a
  val of_int : int -> 'a
end

class Functor 'f = sig
  val fmap : ('a -> 'b) -> 'a 'f -> 'b 'f
end

class Applicative 'f when Functor 'f = sig
  val pure : 'a -> 'a 'f
  val ( <*> ) : ('a -> 'b) 'f -> 'a 'f -> 'b 'f
end

class Monad 'm when Applicative 'm = sig
  val ( >>= ) : 'a 'm -> ('a -> 'b 'm) -> 'b 'm
end

class Iter 'c 'e when 'c -> 'e = sig
  val fold : ('acc -['r]-> 'e -['r]-> 'acc) -> 'acc -> 'c -['r]-> 'acc
end

let println x = print_endline (show x)
let ( let* ) action next = action >>= next
let ( let+ ) action f = fmap f action

(* Base types *)

external format_float : string -> float -> string = "caml_format_float"
external format_int : string -> int -> string = "caml_format_int"

(* The fewest of 12, 15 and 18 digits that read back as the same number. *)
let float_text x =
  let exact format =
    let text = format_float format x in if Float.equal (float_of_string text) x then Some text else None
  in
  if Float.is_finite x then valid_float_lexem (Option.get (List.find_map exact [ "%.12g"; "%.15g"; "%.18g" ]))
  else if Float.is_nan x then "nan"
  else if Float.sign_bit x then "neg_infinity"
  else "infinity"

(* Bytes past ASCII stay as they are, so that UTF-8 can be read. *)
let string_text text =
  let quoted = Buffer.create 16 in
  let add char =
    match char with
    | '"' -> Buffer.add_string quoted "\\\""
    | '\'' | '\128' .. '\255' -> Buffer.add_char quoted char
    | _ -> Buffer.add_string quoted (Char.escaped char)
  in
  String.iter add text;
  "\"" ^ Buffer.contents quoted ^ "\""

instance Show unit = struct let show () = "()" end
instance Show bool = struct let show b = string_of_bool b end
instance Show char = struct let show char = "'" ^ Char.escaped char ^ "'" end
instance Show Uchar.t = struct let show u = "Uchar.of_int 0x" ^ format_int "%04X" (Uchar.to_int u) end
instance Show string = struct let show text = string_text text end
instance Show bytes = struct let show bytes = "Bytes.of_string \"" ^ String.escaped (Bytes.to_string bytes) ^ "\"" end
instance Show int = struct let show n = string_of_int n end
instance Show float = struct let show x = float_text x end
instance Show int32 = struct let show n = Int32.to_string n ^ "l" end
instance Show int64 = struct let show n = Int64.to_string n ^ "L" end
instance Show nativeint = struct let show n = Nativeint.to_string n ^ "n" end

instance Eq unit = struct let ( = ) (a : unit) b = Stdlib.( = ) a b end
instance Eq bool = struct let ( = ) (a : bool) b = Stdlib.( = ) a b end
instance Eq char = struct let ( = ) (a : char) b = Stdlib.( = ) a b end
instance Eq Uchar.t = struct let ( = ) (a : Uchar.t) b = Stdlib.( = ) a b end
instance Eq string = struct let ( = ) (a : string) b = Stdlib.( = ) a b end
instance Eq bytes = struct let ( = ) (a : bytes) b = Stdlib.( = ) a b end
instance Eq int = struct let ( = ) (a : int) b = Stdlib.( = ) a b end
instance Eq float = struct let ( = ) (a : float) b = Stdlib.( = ) a b end
instance Eq int32 = struct let ( = ) (a : int32) b = Stdlib.( = ) a b end
instance Eq int64 = struct let ( = ) (a : int64) b = Stdlib.( = ) a b end
instance Eq nativeint = struct let ( = ) (a : nativeint) b = Stdlib.( = ) a b end

instance Hash unit = struct let hash (x : unit) = Hashtbl.hash x end
instance Hash bool = struct let hash (x : bool) = Hashtbl.hash x end
instance Hash char = struct let hash (x : char) = Hashtbl.hash x end
instance Hash Uchar.t = struct let hash (x : Uchar.t) = Hashtbl.hash x end
instance Hash string = struct let hash (x : string) = Hashtbl.hash x end
instance Hash bytes = struct let hash (x : bytes) = Hashtbl.hash x end
instance Hash int = struct let hash (x : int) = Hashtbl.hash x end
instance Hash float = struct let hash (x : float) = Hashtbl.hash x end
instance Hash int32 = struct let hash (x : int32) = Hashtbl.hash x end
instance Hash int64 = struct let hash (x : int64) = Hashtbl.hash x end
instance Hash nativeint = struct let hash (x : nativeint) = Hashtbl.hash x end

instance Ord unit = struct let compare (a : unit) b = Stdlib.compare a b end
instance Ord bool = struct let compare (a : bool) b = Stdlib.compare a b end
instance Ord char = struct let compare (a : char) b = Stdlib.compare a b end
instance Ord Uchar.t = struct let compare (a : Uchar.t) b = Stdlib.compare a b end
instance Ord string = struct let compare (a : string) b = Stdlib.compare a b end
instance Ord bytes = struct let compare (a : bytes) b = Stdlib.compare a b end
instance Ord int32 = struct let compare (a : int32) b = Stdlib.compare a b end
instance Ord int64 = struct let compare (a : int64) b = Stdlib.compare a b end
instance Ord nativeint = struct let compare (a : nativeint) b = Stdlib.compare a b end

instance Ord int = struct
  let compare (a : int) b = Stdlib.compare a b
  let ( < ) (a : int) b = Stdlib.( < ) a b
  let ( <= ) (a : int) b = Stdlib.( <= ) a b
  let ( > ) (a : int) b = Stdlib.( > ) a b
  let ( >= ) (a : int) b = Stdlib.( >= ) a b
end

instance Ord float = struct
  let compare (a : float) b = Stdlib.compare a b
  let ( < ) (a : float) b = Stdlib.( < ) a b
  let ( <= ) (a : float) b = Stdlib.( <= ) a b
  let ( > ) (a : float) b = Stdlib.( > ) a b
  let ( >= ) (a : float) b = Stdlib.( >= ) a b
end

instance Num int = struct
  let ( + ) a b = Int.add a b
  let ( - ) a b = Int.sub a b
  let ( * ) a b = Int.mul a b
  let ( / ) a b = Int.div a b
  let ( ~- ) a = Int.neg a
  let of_int n = n
end

instance Num float = struct
  let ( + ) a b = Float.add a b
  let ( - ) a b = Float.sub a b
  let ( * ) a b = Float.mul a b
  let ( / ) a b = Float.div a b
  let ( ~- ) a = Float.neg a
  let of_int n = Float.of_int n
end

instance Num int32 = struct
  let ( + ) a b = Int32.add a b
  let ( - ) a b = Int32.sub a b
  let ( * ) a b = Int32.mul a b
  let ( / ) a b = Int32.div a b
  let ( ~- ) a = Int32.neg a
  let of_int n = Int32.of_int n
end

instance Num int64 = struct
  let ( + ) a b = Int64.add a b
  let ( - ) a b = Int64.sub a b
  let ( * ) a b = Int64.mul a b
  let ( / ) a b = Int64.div a b
  let ( ~- ) a = Int64.neg a
  let of_int n = Int64.of_int n
end

(* Actions and containers *)

module IO = struct
  type 'a t = { perform : unit -> 'a }

  let run action = action.perform ()
  let print line = { perform = (fun () -> print_endline line) }
  let read_line = { perform = (fun () -> try Some (read_line ()) with End_of_file -> None) }
end

instance Functor list = struct let fmap f items = List.map f items end
instance Functor option = struct let fmap f option = Option.map f option end
instance Functor array = struct let fmap f items = Array.map f items end
instance Functor ((_, 'e) result) = struct let fmap f result = Result.map f result end
instance Functor IO.t = struct let fmap f action = { IO.perform = (fun () -> f (IO.run action)) } end

instance Applicative list = struct
  let pure x = [ x ]
  let ( <*> ) functions items = List.concat_map (fun f -> List.map f items) functions
end

instance Applicative option = struct
  let pure x = Some x
  let ( <*> ) f option = Option.bind f (fun f -> Option.map f option)
end

instance Applicative ((_, 'e) result) = struct
  let pure x = Ok x
  let ( <*> ) f result = Result.bind f (fun f -> Result.map f result)
end

instance Applicative IO.t = struct
  let pure x = { IO.perform = (fun () -> x) }
  let ( <*> ) f action = { IO.perform = (fun () -> let f = IO.run f in f (IO.run action)) }
end

instance Monad list = struct let ( >>= ) items next = List.concat_map next items end
instance Monad option = struct let ( >>= ) option next = Option.bind option next end
instance Monad ((_, 'e) result) = struct let ( >>= ) result next = Result.bind result next end
instance Monad IO.t = struct let ( >>= ) action next = { IO.perform = (fun () -> IO.run (next (IO.run action))) } end

instance Iter ('a list) 'a = struct let fold f start items = List.fold_left f start items end
instance Iter ('a array) 'a = struct let fold f start items = Array.fold_left f start items end
instance Iter string char = struct let fold f start text = String.fold_left f start text end
instance Iter ('a Seq.t) 'a = struct let fold f start seq = Seq.fold_left f start seq end
instance Iter ('a Queue.t) 'a = struct let fold f start queue = Queue.fold f start queue end

instance Iter (('k, 'v) Hashtbl.t) ('k * 'v) = struct
  let fold f start table = Hashtbl.fold (fun key data acc -> f acc (key, data)) table start
end

instance Iter (('k, 'v) CamlinternalMap.t) ('k * 'v) = struct
  let fold f start map = CamlinternalMap.fold (fun key data acc -> f acc (key, data)) map start
end

let key_order a b = compare a b

module Map = struct
  include Stdlib.Map
  include CamlinternalMap

  let add key data map = add key_order key data map
  let add_to_list key item map = add_to_list key_order key item map
  let update key change map = update key_order key change map
  let remove key map = remove key_order key map
  let merge f first second = merge key_order f first second
  let union f first second = union key_order f first second
  let find key map = find key_order key map
  let find_opt key map = find_opt key_order key map
  let mem key map = mem key_order key map
  let split key map = split key_order key map
  let equal same first second = equal key_order same first second
  let of_list pairs = of_list key_order pairs
  let to_seq_from key map = to_seq_from key_order key map
  let add_seq seq map = add_seq key_order seq map
  let of_seq seq = of_seq key_order seq
  let compare order first second = compare key_order order first second
end

(* A map from the items to nothing. *)
module Set = struct
  include Stdlib.Set

  type 'a t = Keys of ('a, unit) Map.t [@@unboxed]

  let key_of found = Option.map fst found
  let keys bindings = Seq.map fst bindings
  let empty = Keys Map.empty
  let add item (Keys map as set) = if Map.mem item map then set else Keys (Map.add item () map)
  let singleton item = Keys (Map.singleton item ())
  let remove item (Keys map) = Keys (Map.remove item map)
  let mem item (Keys map) = Map.mem item map
  let is_empty (Keys map) = Map.is_empty map
  let cardinal (Keys map) = Map.cardinal map
  let iter f (Keys map) = Map.iter (fun item () -> f item) map
  let fold f (Keys map) start = Map.fold (fun item () acc -> f item acc) map start
  let for_all test (Keys map) = Map.for_all (fun item () -> test item) map
  let exists test (Keys map) = Map.exists (fun item () -> test item) map
  let filter test (Keys map) = Keys (Map.filter (fun item () -> test item) map)
  let partition test (Keys map) = let yes, no = Map.partition (fun item () -> test item) map in (Keys yes, Keys no)
  let split item (Keys map) = let low, own, high = Map.split item map in (Keys low, Option.is_some own, Keys high)
  let map f set = fold (fun item mapped -> add (f item) mapped) set empty
  let filter_map f set = fold (fun item kept -> match f item with Some item -> add item kept | None -> kept) set empty
  let union (Keys first) (Keys second) = Keys (Map.union (fun _ () () -> Some ()) first second)
  let inter first second = filter (fun item -> mem item second) first
  let diff first second = filter (fun item -> not (mem item second)) first
  let disjoint first second = not (exists (fun item -> mem item second) first)
  let subset first second = for_all (fun item -> mem item second) first
  let min_elt (Keys map) = fst (Map.min_binding map)
  let min_elt_opt (Keys map) = key_of (Map.min_binding_opt map)
  let max_elt (Keys map) = fst (Map.max_binding map)
  let max_elt_opt (Keys map) = key_of (Map.max_binding_opt map)
  let choose set = min_elt set
  let choose_opt set = min_elt_opt set
  let find_first test (Keys map) = fst (Map.find_first test map)
  let find_first_opt test (Keys map) = key_of (Map.find_first_opt test map)
  let find_last test (Keys map) = fst (Map.find_last test map)
  let find_last_opt test (Keys map) = key_of (Map.find_last_opt test map)

  let find_opt item set =
    match find_first_opt (fun own -> key_order own item >= 0) set with
    | Some own as found when key_order own item = 0 -> found
    | _ -> None

  let find item set = match find_opt item set with Some own -> own | None -> raise Not_found
  let to_list set = List.rev (fold List.cons set [])
  let elements set = to_list set
  let of_list items = List.fold_left (fun set item -> add item set) empty items
  let to_seq (Keys map) = keys (Map.to_seq map)
  let to_rev_seq (Keys map) = keys (Map.to_rev_seq map)
  let to_seq_from item (Keys map) = keys (Map.to_seq_from item map)
  let add_seq items set = Seq.fold_left (fun set item -> add item set) set items
  let of_seq items = add_seq items empty
  let equal (Keys first) (Keys second) = Map.equal (fun () () -> true) first second
  let compare (Keys first) (Keys second) = Map.compare (fun () () -> 0) first second
end

(* Ranges *)

type range = { start : int; stop : int; step : int }

let[@inline] range ?(step = 1) start stop =
  if step = 0 then invalid_arg "Prelude.range: the step is 0";
  { start; stop; step }

(* The compiler makes a counting loop from these. *)
module Range = struct
  let first range = range.start
  let step range = range.step
  let[@inline] has_items { start; stop; step } = if step > 0 then start < stop else start > stop

  (* The distance between two integers may take 64 bits. *)
  let[@inline] last { start; stop; step } =
    if step = 1 || step = -1 then stop - step
    else
      let bound = if step > 0 then stop - 1 else stop + 1 in
      bound - Int64.(to_int (rem (sub (of_int bound) (of_int start)) (of_int step)))
end

instance Iter range int = struct
  let fold f start range =
    let rec from item last acc =
      let acc = f acc item in
      if item = last then acc else from (item + range.step) last acc
    in
    if Range.has_items range then from range.start (Range.last range) start else start
end

(* More classes *)

class Monoid 'a = sig
  val neutral : 'a
  val ( <+> ) : 'a -> 'a -> 'a
  val combine_all : 'a list -> 'a
  let combine_all = function [] -> neutral | first :: rest -> List.fold_left ( <+> ) first rest
end

class Alternative 'f when Applicative 'f = sig
  val ( <|> ) : 'a 'f -> 'a 'f -> 'a 'f
end

class Traversable 't when Functor 't = sig
  val traverse : ('a -> 'b 'f) -> 'a 't -> 'b 't 'f when Applicative 'f
end

let ( <$> ) f action = fmap f action
let ( <* ) first second = (fun kept _ -> kept) <$> first <*> second
let ( *> ) first second = (fun _ kept -> kept) <$> first <*> second
let ( >> ) first second = first >>= fun _ -> second
let ( and+ ) first second = (fun a b -> (a, b)) <$> first <*> second
let ( and* ) = ( and+ )
let sequence actions = traverse (fun action -> action) actions
let for_each f items = fold (fun earlier item -> earlier *> f item) (pure ()) items
let to_list items = List.rev (fold (fun earlier item -> item :: earlier) [] items)
let fold_map f items = combine_all (List.rev (fold (fun earlier item -> f item :: earlier) [] items))
let sum items = fold ( + ) (of_int 0) items

(* A program's own instance takes the place of any of these. *)
[@@@mlc.gives_way]

instance Monoid unit = struct
  let neutral = ()
  let ( <+> ) () () = ()
end

instance Monoid string = struct
  let neutral = ""
  let ( <+> ) a b = a ^ b
  let combine_all parts = String.concat "" parts
end

instance Monoid ('a list) = struct
  let neutral = []
  let ( <+> ) a b = a @ b
  let combine_all parts = List.concat parts
end

instance Monoid ('a array) = struct
  let neutral = [||]
  let ( <+> ) a b = Array.append a b
  let combine_all parts = Array.concat parts
end

instance Monoid ('a option) when Monoid 'a = struct
  let neutral = None
  let ( <+> ) a b = match (a, b) with Some a, Some b -> Some (a <+> b) | None, only | only, None -> only
end

instance Monoid ('a * 'b) when Monoid 'a, Monoid 'b = struct
  let neutral = (neutral, neutral)
  let ( <+> ) (a, b) (c, d) = (a <+> c, b <+> d)
  let combine_all parts = (combine_all (List.map fst parts), combine_all (List.map snd parts))
end

instance Monoid ('a * 'b * 'c) when Monoid 'a, Monoid 'b, Monoid 'c = struct
  let neutral = (neutral, neutral, neutral)
  let ( <+> ) (a, b, c) (d, e, f) = (a <+> d, b <+> e, c <+> f)
end

instance Monoid ('a Set.t) when Ord 'a = struct
  let neutral = Set.empty
  let ( <+> ) a b = Set.union a b
end

instance Monoid (('k, 'v) Map.t) when Ord 'k, Monoid 'v = struct
  let neutral = Map.empty
  let ( <+> ) a b = Map.union (fun _ a b -> Some (a <+> b)) a b
end

instance Functor (('k, _) Map.t) = struct let fmap f map = Map.map f map end
instance Functor (('l, _) Either.t) = struct let fmap f either = Either.map_right f either end

instance Applicative (('l, _) Either.t) = struct
  let pure x = Either.Right x
  let ( <*> ) f either = match f with Either.Right f -> Either.map_right f either | Left why -> Either.Left why
end

instance Monad (('l, _) Either.t) = struct
  let ( >>= ) either next = match either with Either.Right x -> next x | Left why -> Either.Left why
end

instance Alternative list = struct let ( <|> ) a b = a @ b end
instance Alternative option = struct let ( <|> ) a b = match a with Some _ -> a | None -> b end
instance Alternative ((_, 'e) result) = struct let ( <|> ) a b = match a with Ok _ -> a | Error _ -> b end
instance Alternative (('l, _) Either.t) = struct let ( <|> ) a b = if Either.is_right a then a else b end

instance Traversable list = struct
  let traverse f items =
    let add earlier item = (fun results result -> result :: results) <$> earlier <*> f item in
    List.rev <$> List.fold_left add (pure []) items
end

instance Traversable array = struct let traverse f items = Array.of_list <$> traverse f (Array.to_list items) end
instance Traversable option = struct let traverse f = function Some x -> Option.some <$> f x | None -> pure None end

instance Traversable ((_, 'e) result) = struct
  let traverse f = function Ok x -> Result.ok <$> f x | Error why -> pure (Error why)
end

instance Traversable (('l, _) Either.t) = struct
  let traverse f = function Either.Right x -> Either.right <$> f x | Left why -> pure (Either.Left why)
end

instance Traversable (('k, _) Map.t) = struct
  (* [Map.map] goes through the keys in order. *)
  let traverse f map =
    let refill results =
      let mutable rest = results in
      Map.map (fun _ -> let result = List.hd rest in rest <- List.tl rest; result) map
    in
    refill <$> traverse (fun (_, data) -> f data) (Map.to_list map)
end

instance Iter ('a option) 'a = struct let fold f start = function Some x -> f start x | None -> start end
instance Iter bytes char = struct let fold f start bytes = Bytes.fold_left f start bytes end
instance Iter ('a Stack.t) 'a = struct let fold f start stack = Stack.fold f start stack end
instance Iter ('a Set.t) 'a = struct let fold f start set = Set.fold (fun item acc -> f acc item) set start end

instance Show exn = struct let show error = CamlinternalExit.describe error end
instance Eq exn = struct let ( = ) (a : exn) b = Stdlib.( = ) a b end

instance Show range = struct
  let show { start; stop; step } =
    let operand n = if n < 0 then "(" ^ show n ^ ")" else show n in
    "range " ^ (if step = 1 then "" else "~step:" ^ operand step ^ " ") ^ operand start ^ " " ^ operand stop
end

(* These use no structural instance, since a program may have its own for lists or pairs. *)
module Parts = CamlinternalDerive

instance Show ('a Set.t) when Show 'a = struct
  let show set = "Set.of_list " ^ Parts.show_list show (Set.to_list set)
end

instance Eq ('a Set.t) when Eq 'a = struct let ( = ) a b = Seq.equal ( = ) (Set.to_seq a) (Set.to_seq b) end
instance Ord ('a Set.t) when Ord 'a = struct let compare a b = Set.compare a b end
instance Hash ('a Set.t) when Hash 'a = struct let hash set = Parts.hash_list hash (Set.to_list set) end

instance Show (('k, 'v) Map.t) when Show 'k, Show 'v = struct
  let show map =
    "Map.of_list " ^ Parts.show_list (fun (key, data) -> Parts.tuple [ show key; show data ]) (Map.to_list map)
end

instance Eq (('k, 'v) Map.t) when Eq 'k, Eq 'v = struct
  let ( = ) a b = Seq.equal (fun (k, v) (l, w) -> k = l && v = w) (Map.to_seq a) (Map.to_seq b)
end

instance Ord (('k, 'v) Map.t) when Ord 'k, Ord 'v = struct let compare a b = Map.compare compare a b end

instance Hash (('k, 'v) Map.t) when Hash 'k, Hash 'v = struct
  let hash map = Parts.hash_list (fun (key, data) -> Parts.mix (hash key) (hash data)) (Map.to_list map)
end
