(* These are never built or matched. They say that a value is an integer or a block, and never a float. *)
type obj = No_object | Object of obj
type code = No_code | Code of code

(* The names that one class of the hierarchy has. Those in [shown] are shared with its child. *)
type names = { shown : int array; mutable hidden : (int * int) list }

type builder = {
  mask : int;
  mutable table : code array;
  mutable methods : int;
  mutable words : int;
  mutable classes : names list;
  mutable initializers : (obj -> unit) list;
  mutable blank : obj;
}

external code_of_int : int -> code = "%identity"
external new_block : int -> int -> obj = "caml_obj_block"
external set_table : obj -> code array -> unit = "%setfield0"
external make_table : int -> code -> code array = "caml_make_vect"
external append : code array -> code array -> code array = "caml_array_append"
external length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_unsafe_get"
external set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"

let object_tag = 248

let start mask public =
  let table = make_table (mask + 2) No_code in
  set table 0 (code_of_int mask);
  let classes = [ { shown = public; hidden = [] } ] in
  { mask; table; methods = mask + 2; words = 2; classes; initializers = []; blank = No_object }

let public_method builder label = 1 + (label land builder.mask)

let rec is_among (labels : int array) label low high =
  low < high
  &&
  let middle = (low + high) / 2 in
  let found = get labels middle in
  found = label || if found < label then is_among labels label (middle + 1) high else is_among labels label low middle

(* The outermost class that has the name gives its index. Only a public method is shown by them all. *)
let rec index_of builder classes label fresh =
  match classes with
  | [] -> public_method builder label
  | names :: children when is_among names.shown label 0 (length names.shown) -> index_of builder children label fresh
  | names :: _ ->
    let rec search = function
      | (known, index) :: rest -> if known = label then index else search rest
      | [] ->
        let index = fresh builder in
        names.hidden <- (label, index) :: names.hidden;
        index
    in
    search names.hidden

let hidden_method builder =
  if builder.methods = length builder.table then
    builder.table <- append builder.table (make_table builder.methods No_code);
  builder.methods <- builder.methods + 1;
  builder.methods - 1

let hidden_variable builder =
  builder.words <- builder.words + 1;
  builder.words - 1

let private_method builder label = index_of builder builder.classes label hidden_method
let variable builder label = index_of builder builder.classes label hidden_variable
let enter_parent builder shown = builder.classes <- { shown; hidden = [] } :: builder.classes

type 'initialiser extension = { extend : builder -> 'initialiser; outcome : builder; initialiser : 'initialiser }

let copy table = append table [||]

let extend_again memory builder extend =
  match !memory with
  | Some known when known.extend == extend ->
    builder.table <- copy known.outcome.table;
    builder.methods <- known.outcome.methods;
    builder.words <- known.outcome.words;
    builder.initializers <- known.outcome.initializers;
    known.initialiser
  | _ ->
    let initialiser = extend builder in
    memory := Some { extend; outcome = { builder with table = copy builder.table }; initialiser };
    initialiser

let leave_parent builder = match builder.classes with _ :: children -> builder.classes <- children | [] -> ()
let get_method builder index = get builder.table index
let set_method builder index code = set builder.table index code
let add_initializer builder action = builder.initializers <- action :: builder.initializers

let rec reversed onto = function [] -> onto | first :: rest -> reversed (first :: onto) rest

let finish builder =
  builder.initializers <- reversed [] builder.initializers;
  builder.blank <- new_block object_tag builder.words;
  set_table builder.blank builder.table

let blank builder = builder.blank

let run_initializers builder obj =
  let rec run = function [] -> () | action :: later -> action obj; run later in
  run builder.initializers
