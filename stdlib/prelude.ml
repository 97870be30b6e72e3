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
