type t = float
type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

external neg : float -> float = "%negfloat"
external add : float -> float -> float = "%addfloat"
external sub : float -> float -> float = "%subfloat"
external mul : float -> float -> float = "%mulfloat"
external div : float -> float -> float = "%divfloat"
external fma : float -> float -> float -> float = "caml_fma_float" "fma" [@@unboxed] [@@noalloc]
external rem : float -> float -> float = "caml_fmod_float" "fmod" [@@unboxed] [@@noalloc]
external abs : float -> float = "%absfloat"
external of_int : int -> float = "%floatofint"
external to_int : float -> int = "%intoffloat"
external of_string : string -> float = "caml_float_of_string"
external classify_float : (float [@unboxed]) -> fpclass =
  "caml_classify_float" "caml_classify_float_unboxed" [@@noalloc]
external pow : float -> float -> float = "caml_power_float" "pow" [@@unboxed] [@@noalloc]
external sqrt : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
external cbrt : float -> float = "caml_cbrt_float" "cbrt" [@@unboxed] [@@noalloc]
external exp : float -> float = "caml_exp_float" "exp" [@@unboxed] [@@noalloc]
external exp2 : float -> float = "caml_exp2_float" "exp2" [@@unboxed] [@@noalloc]
external log : float -> float = "caml_log_float" "log" [@@unboxed] [@@noalloc]
external log10 : float -> float = "caml_log10_float" "log10" [@@unboxed] [@@noalloc]
external log2 : float -> float = "caml_log2_float" "log2" [@@unboxed] [@@noalloc]
external expm1 : float -> float = "caml_expm1_float" "expm1" [@@unboxed] [@@noalloc]
external log1p : float -> float = "caml_log1p_float" "log1p" [@@unboxed] [@@noalloc]
external cos : float -> float = "caml_cos_float" "cos" [@@unboxed] [@@noalloc]
external sin : float -> float = "caml_sin_float" "sin" [@@unboxed] [@@noalloc]
external tan : float -> float = "caml_tan_float" "tan" [@@unboxed] [@@noalloc]
external acos : float -> float = "caml_acos_float" "acos" [@@unboxed] [@@noalloc]
external asin : float -> float = "caml_asin_float" "asin" [@@unboxed] [@@noalloc]
external atan : float -> float = "caml_atan_float" "atan" [@@unboxed] [@@noalloc]
external atan2 : float -> float -> float = "caml_atan2_float" "atan2" [@@unboxed] [@@noalloc]
external hypot : float -> float -> float = "caml_hypot_float" "hypot" [@@unboxed] [@@noalloc]
external cosh : float -> float = "caml_cosh_float" "cosh" [@@unboxed] [@@noalloc]
external sinh : float -> float = "caml_sinh_float" "sinh" [@@unboxed] [@@noalloc]
external tanh : float -> float = "caml_tanh_float" "tanh" [@@unboxed] [@@noalloc]
external acosh : float -> float = "caml_acosh_float" "acosh" [@@unboxed] [@@noalloc]
external asinh : float -> float = "caml_asinh_float" "asinh" [@@unboxed] [@@noalloc]
external atanh : float -> float = "caml_atanh_float" "atanh" [@@unboxed] [@@noalloc]
external erf : float -> float = "caml_erf_float" "erf" [@@unboxed] [@@noalloc]
external erfc : float -> float = "caml_erfc_float" "erfc" [@@unboxed] [@@noalloc]
external trunc : float -> float = "caml_trunc_float" "trunc" [@@unboxed] [@@noalloc]
external round : float -> float = "caml_round_float" "round" [@@unboxed] [@@noalloc]
external ceil : float -> float = "caml_ceil_float" "ceil" [@@unboxed] [@@noalloc]
external floor : float -> float = "caml_floor_float" "floor" [@@unboxed] [@@noalloc]
external next_after : float -> float -> float = "caml_nextafter_float" "nextafter" [@@unboxed] [@@noalloc]
external copy_sign : float -> float -> float = "caml_copysign_float" "copysign" [@@unboxed] [@@noalloc]
external sign_bit : (float [@unboxed]) -> bool = "caml_signbit_float" "caml_signbit" [@@noalloc]
external frexp : float -> float * int = "caml_frexp_float"
external ldexp : (float [@unboxed]) -> (int [@untagged]) -> (float [@unboxed]) =
  "caml_ldexp_float" "caml_ldexp_float_unboxed" [@@noalloc]
external modf : float -> float * float = "caml_modf_float"
external of_bits : int64 -> t = "caml_int64_float_of_bits" "caml_int64_float_of_bits_unboxed" [@@unboxed] [@@noalloc]
external hash : t -> int = "%hash"
external hash_with : int -> int -> int -> t -> int = "mlc_hash" [@@noalloc]

let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 3.141592653589793
let infinity = Stdlib.infinity
let neg_infinity = Stdlib.neg_infinity
let nan = Stdlib.nan
let quiet_nan = Stdlib.nan
let signaling_nan = of_bits 0x7FF0_0000_0000_0001L
let max_float = Stdlib.max_float
let min_float = Stdlib.min_float
let epsilon = epsilon_float
let is_finite x = abs x < infinity
let is_infinite x = abs x = infinity
let is_nan (x : t) = not (x = x)
let is_integer x = is_finite x && trunc x = x
let succ x = next_after x infinity
let pred x = next_after x neg_infinity
let of_string_opt text = float_of_string_opt text
let to_string x = string_of_float x
let compare (x : t) y = compare x y
let equal x y = compare x y = 0
let seeded_hash seed x = hash_with 10 100 seed x

(* Only equal or unordered arguments need a look at signs and nans. *)
let[@inline] min (x : t) y =
  if x < y then x else if y < x then y else if x = y then if sign_bit x then x else y else if is_nan x then x else y

let[@inline] max (x : t) y =
  if x > y then x else if y > x then y else if x = y then if sign_bit x then y else x else if is_nan x then x else y

let min_max x y = (min x y, max x y)
let min_num x y = if is_nan x then y else if is_nan y then x else min x y
let max_num x y = if is_nan x then y else if is_nan y then x else max x y
let min_max_num x y = (min_num x y, max_num x y)

module Array = CamlinternalFloatArray

module ArrayLabels = struct
  include Array

  let init x ~f = init x f
  let make_matrix ~dimx ~dimy x = make_matrix dimx dimy x
  let init_matrix ~dimx ~dimy ~f = init_matrix dimx dimy f
  let sub x ~pos ~len = sub x pos len
  let fill x ~pos ~len y = fill x pos len y
  let blit ~src ~src_pos ~dst ~dst_pos ~len = blit src src_pos dst dst_pos len
  let iter ~f x = iter f x
  let iteri ~f x = iteri f x
  let map ~f x = map f x
  let map_inplace ~f x = map_inplace f x
  let mapi ~f x = mapi f x
  let mapi_inplace ~f x = mapi_inplace f x
  let fold_left ~f ~init x = fold_left f init x
  let fold_right ~f x ~init = fold_right f x init
  let iter2 ~f x y = iter2 f x y
  let map2 ~f x y = map2 f x y
  let for_all ~f x = for_all f x
  let exists ~f x = exists f x
  let mem x ~set = mem x set
  let mem_ieee x ~set = mem_ieee x set
  let find_opt ~f x = find_opt f x
  let find_index ~f x = find_index f x
  let find_map ~f x = find_map f x
  let find_mapi ~f x = find_mapi f x
  let sort ~cmp x = sort cmp x
  let stable_sort ~cmp x = stable_sort cmp x
  let fast_sort ~cmp x = fast_sort cmp x
  let map_to_array ~f x = map_to_array f x
  let map_from_array ~f x = map_from_array f x
end
