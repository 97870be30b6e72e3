exception Undefined

type word
type cell = { mutable content : word }

external cast : 'a -> 'b = "%identity"
external tag : 'a lazy_t -> int = "%obj_current_tag"
external set_tag : 'a lazy_t -> int -> unit = "%obj_set_tag"
external new_block : int -> int -> 'a lazy_t = "caml_obj_block"
external is_int : 'a lazy_t -> bool = "%obj_is_int"
external marshals : unit -> bool = "%marshals"

let lazy_tag = 246
let forward_tag = 250

(* A forced value is marshalled as its bare result, and comes back so. *)
let[@inline] is_bare suspension =
  marshals () && (is_int suspension || (tag suspension <> forward_tag && tag suspension <> lazy_tag))

let is_forced suspension = is_bare suspension || tag suspension = forward_tag
let circular () : word = raise Undefined

let run suspension =
  let cell : cell = cast suspension in
  let compute : unit -> word = cast cell.content in
  cell.content <- cast circular;
  match compute () with
  | result -> cell.content <- result; set_tag suspension forward_tag; result
  | exception failure -> cell.content <- cast (fun () : word -> raise failure); raise failure

let force suspension =
  if is_bare suspension then cast suspension
  else cast (if tag suspension = forward_tag then (cast suspension : cell).content else run suspension)

let forced result =
  let suspension = new_block forward_tag 1 in
  (cast suspension : cell).content <- cast result;
  suspension
