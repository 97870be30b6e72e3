type t
type raw_data = nativeint

external repr : 'a -> t = "%identity"
external obj : t -> 'a = "%identity"
external magic : 'a -> 'b = "%identity"
external is_int : t -> bool = "%obj_is_int"
external tag : t -> int = "caml_obj_tag" [@@noalloc]
external size : t -> int = "%obj_size"
external reachable_words : t -> int = "caml_obj_reachable_words"
external field : t -> int -> t = "%obj_field"
external set_field : t -> int -> t -> unit = "%obj_set_field"
external raw_field : t -> int -> raw_data = "caml_obj_raw_field"
external set_raw_field : t -> int -> raw_data -> unit = "caml_obj_set_raw_field"
external new_block : int -> int -> t = "caml_obj_block"
external dup : t -> t = "caml_obj_dup"
external with_tag : int -> t -> t = "caml_obj_with_tag"
external double_field : t -> int -> float = "mlc_obj_double_field"
external set_double_field : t -> int -> float -> unit = "mlc_obj_set_double_field"

let is_block v = not (is_int v)
let first_non_constant_constructor_tag = 0
let last_non_constant_constructor_tag = 243
let forcing_tag = 244
let cont_tag = 245
let lazy_tag = 246
let closure_tag = 247
let object_tag = 248
let infix_tag = 249
let forward_tag = 250
let no_scan_tag = 251
let abstract_tag = 251
let string_tag = 252
let double_tag = 253
let double_array_tag = 254
let custom_tag = 255
let int_tag = 1000
let out_of_heap_tag = 1001
let unaligned_tag = 1002

module Extension_constructor = struct
  let is_constructor v = tag v = object_tag && size v > 0 && tag (field v 0) = string_tag

  let of_val x : extension_constructor =
    let v = repr x in
    if is_constructor v then obj v
    else if tag v < forcing_tag && size v > 0 && is_constructor (field v 0) then obj (field v 0)
    else invalid_arg "Obj.extension_constructor"

  let name (constructor : extension_constructor) : string = obj (field (repr constructor) 0)
  let id (constructor : extension_constructor) : int = obj (field (repr constructor) 1)

  type t = extension_constructor
end

(* The slots are the keys, and then the data. *)
module Ephemeron = struct
  type obj_t = t
  type t

  external allocate : int -> t = "mlc_weak_create"
  external store : t -> int -> obj_t option -> unit = "mlc_weak_set" [@@noalloc]
  external load : t -> int -> obj_t option = "mlc_weak_get"

  let max_ephe_length = (1 lsl 54) - 3
  let refuse name = invalid_arg ("Obj.Ephemeron." ^ name)
  let create keys = if keys < 0 || keys > max_ephe_length then refuse "create" else allocate keys
  let length (cell : t) = size (repr cell) - 1
  let within name cell start count = if start lor count < 0 || start > length cell - count then refuse name
  let copied slot = match slot with Some item when tag item < custom_tag -> Some (dup item) | _ -> slot
  let is_full slot = match slot with Some _ -> true | None -> false
  let get_key cell i = within "get_key" cell i 1; load cell i
  let get_key_copy cell i = within "get_key_copy" cell i 1; copied (load cell i)
  let set_key cell i key = within "set_key" cell i 1; store cell i (Some key)
  let unset_key cell i = within "unset_key" cell i 1; store cell i None
  let check_key cell i = within "check_key" cell i 1; is_full (load cell i)

  let blit_key source from target into count =
    within "blit_key" source from count;
    within "blit_key" target into count;
    for step = 0 to count - 1 do
      let offset = if into > from then count - 1 - step else step in
      store target (into + offset) (load source (from + offset))
    done

  let get_data cell = load cell (length cell)
  let get_data_copy cell = copied (get_data cell)
  let set_data cell data = store cell (length cell) (Some data)
  let unset_data cell = store cell (length cell) None
  let check_data cell = is_full (get_data cell)
  let blit_data source target = store target (length target) (get_data source)
end
