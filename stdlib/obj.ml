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
