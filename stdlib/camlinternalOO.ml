type tag = int

let public_method_label name =
  let hash = String.fold_left (fun hash char -> (223 * hash) + Char.code char) 0 name in
  (hash lsl 32) asr 32

external set_id : < .. > -> int -> unit = "%setfield1"
external duplicate : (< .. > as 'a) -> 'a = "caml_obj_dup"
external fresh_id : unit -> int = "caml_fresh_oo_id" [@@noalloc]

let copy original =
  let copy = duplicate original in
  set_id copy (fresh_id ());
  copy
