exception Undefined

type word
type cell = { mutable content : word }

external cast : 'a -> 'b = "%identity"
external tag : 'a lazy_t -> int = "%obj_current_tag"
external set_tag : 'a lazy_t -> int -> unit = "%obj_set_tag"
external new_block : int -> int -> 'a lazy_t = "caml_obj_block"

let forward_tag = 250
let is_forced suspension = tag suspension = forward_tag
let circular () : word = raise Undefined

let run suspension =
  let cell : cell = cast suspension in
  let compute : unit -> word = cast cell.content in
  cell.content <- cast circular;
  match compute () with
  | result -> cell.content <- result; set_tag suspension forward_tag; result
  | exception failure -> cell.content <- cast (fun () : word -> raise failure); raise failure

let force suspension = cast (if is_forced suspension then (cast suspension : cell).content else run suspension)

let forced result =
  let suspension = new_block forward_tag 1 in
  (cast suspension : cell).content <- cast result;
  suspension
