exception Undefined

type word
type cell = { mutable content : word }

external cast : 'a -> 'b = "%identity"
external tag : 'a lazy_t -> int = "%obj_current_tag"
external set_tag : 'a lazy_t -> int -> unit = "%obj_set_tag"
external new_block : int -> int -> 'a lazy_t = "caml_obj_block"
external is_int : 'a lazy_t -> bool = "%obj_is_int"
external is_exact : unit -> bool = "%exact_layouts"
external own_layout : 'a -> unit = "mlc_own_layout" [@@noalloc]
external threads : unit -> bool = "%threads"

(* Changes the lazy tag to the forcing tag, for just one of the threads that ask. *)
external claim : 'a lazy_t -> bool = "mlc_lazy_claim" [@@noalloc]

let lazy_tag = 246
let forward_tag = 250

(* A forced value is marshalled as its bare result, and comes back so. A cast may make one too. *)
let[@inline] is_bare suspension =
  own_layout suspension;
  is_exact ()
  && (is_int suspension || match tag suspension with 244 | 246 | 250 -> false | _ -> true)

let is_forced suspension = is_bare suspension || tag suspension = forward_tag
let circular () : word = raise Undefined

let run ~keeps_failure suspension =
  let cell : cell = cast suspension in
  if threads () && not (claim suspension) then if tag suspension = forward_tag then cell.content else raise Undefined
  else begin
    let compute : unit -> word = cast cell.content in
    cell.content <- cast circular;
    match compute () with
    | result -> cell.content <- result; set_tag suspension forward_tag; result
    | exception failure ->
      if keeps_failure then cell.content <- cast (fun () : word -> raise failure);
      if threads () then set_tag suspension lazy_tag;
      raise failure
  end

let[@inline] force_with ~keeps_failure suspension =
  if is_bare suspension then cast suspension
  else cast (if tag suspension = forward_tag then (cast suspension : cell).content else run ~keeps_failure suspension)

let force suspension = force_with ~keeps_failure:true suspension
let force_val suspension = force_with ~keeps_failure:false suspension

let forced result =
  let suspension = new_block forward_tag 1 in
  (cast suspension : cell).content <- cast result;
  suspension
