type float16_elt = Float16_elt
type float32_elt = Float32_elt
type float64_elt = Float64_elt
type int8_signed_elt = Int8_signed_elt
type int8_unsigned_elt = Int8_unsigned_elt
type int16_signed_elt = Int16_signed_elt
type int16_unsigned_elt = Int16_unsigned_elt
type int32_elt = Int32_elt
type int64_elt = Int64_elt
type int_elt = Int_elt
type nativeint_elt = Nativeint_elt
type complex32_elt = Complex32_elt
type complex64_elt = Complex64_elt

type ('a, 'b) kind =
  | Float32 : (float, float32_elt) kind
  | Float64 : (float, float64_elt) kind
  | Int8_signed : (int, int8_signed_elt) kind
  | Int8_unsigned : (int, int8_unsigned_elt) kind
  | Int16_signed : (int, int16_signed_elt) kind
  | Int16_unsigned : (int, int16_unsigned_elt) kind
  | Int32 : (int32, int32_elt) kind
  | Int64 : (int64, int64_elt) kind
  | Int : (int, int_elt) kind
  | Nativeint : (nativeint, nativeint_elt) kind
  | Complex32 : (Complex.t, complex32_elt) kind
  | Complex64 : (Complex.t, complex64_elt) kind
  | Char : (char, int8_unsigned_elt) kind
  | Float16 : (float, float16_elt) kind

type c_layout = C_layout_typ
type fortran_layout = Fortran_layout_typ
type 'a layout = C_layout : c_layout layout | Fortran_layout : fortran_layout layout

(* A custom block, as runtime-c/include/caml/bigarray.h has it. Its items are read and written by the byte. *)
type (!'a, !'b, !'c) any

external rank : _ any -> int = "%custom_word2"
external flags : _ any -> int = "%custom_word3"
external dim1 : _ any -> int = "%custom_word5"
external dim2 : _ any -> int = "%custom_word6"
external dim3 : _ any -> int = "%custom_word7"
external word_at : _ any -> int -> int64 = "%caml_bytes_get64u"
external as_kind : int -> _ kind = "%identity"
external as_layout : int -> _ layout = "%identity"
external first_index : 'c layout -> int = "%identity"
external allocate : ('a, 'b) kind -> 'c layout -> int array -> ('a, 'b, 'c) any = "mlc_bigarray_create"
external share : ('a, 'b, _) any -> int -> 'c layout -> int array -> ('a, 'b, 'c) any = "mlc_bigarray_share"
external move : _ any -> int -> _ any -> int -> int -> unit = "mlc_bigarray_blit" [@@noalloc]
external get8 : _ any -> int -> int = "%caml_bigstring_getu"
external get16 : _ any -> int -> int = "%caml_bigstring_get16u"
external get32 : _ any -> int -> int32 = "%caml_bigstring_get32u"
external get64 : _ any -> int -> int64 = "%caml_bigstring_get64u"
external set8 : _ any -> int -> int -> unit = "%caml_bigstring_setu"
external set16 : _ any -> int -> int -> unit = "%caml_bigstring_set16u"
external set32 : _ any -> int -> int32 -> unit = "%caml_bigstring_set32u"
external set64 : _ any -> int -> int64 -> unit = "%caml_bigstring_set64u"
external float_of_half : (int[@untagged]) -> (float[@unboxed]) = "mlc_float_of_half" "mlc_float_of_half" [@@noalloc]
external half_of_float : (float[@unboxed]) -> (int[@untagged]) = "mlc_half_of_float" "mlc_half_of_float" [@@noalloc]

let float16 = Float16 and float32 = Float32 and float64 = Float64 and complex32 = Complex32 and complex64 = Complex64
let int8_signed = Int8_signed and int8_unsigned = Int8_unsigned and char = Char
let int16_signed = Int16_signed and int16_unsigned = Int16_unsigned
let int = Int and int32 = Int32 and int64 = Int64 and nativeint = Nativeint
let c_layout = C_layout and fortran_layout = Fortran_layout

let[@inline] kind_size_in_bytes (type a b) (kind : (a, b) kind) =
  match kind with
  | Int8_signed | Int8_unsigned | Char -> 1
  | Int16_signed | Int16_unsigned | Float16 -> 2
  | Float32 | Int32 -> 4
  | Float64 | Int64 | Int | Nativeint | Complex32 -> 8
  | Complex64 -> 16

let[@inline] kind_of (v : ('a, 'b, _) any) : ('a, 'b) kind = as_kind (flags v land 255)
let[@inline] layout_of (v : (_, _, 'c) any) : 'c layout = as_layout ((flags v lsr 8) land 1)
let[@inline] dim_of v axis = Int64.to_int (word_at v (8 * (5 + axis)))
let dims_of v = Array.init (rank v) (dim_of v)

(* Items, by their position in memory *)

let[@inline] get_single data at = Int32.float_of_bits (get32 data at)
let[@inline] get_double data at = Int64.float_of_bits (get64 data at)
let[@inline] set_single data at x = set32 data at (Int32.bits_of_float x)
let[@inline] set_double data at x = set64 data at (Int64.bits_of_float x)

let[@inline] load_item (type a b) (kind : (a, b) kind) data i : a =
  let at = i * kind_size_in_bytes kind in
  match kind with
  | Float16 -> float_of_half (get16 data at)
  | Float32 -> get_single data at
  | Float64 -> get_double data at
  | Int8_signed -> (get8 data at lsl 55) asr 55
  | Int8_unsigned -> get8 data at
  | Char -> Char.unsafe_chr (get8 data at)
  | Int16_signed -> (get16 data at lsl 47) asr 47
  | Int16_unsigned -> get16 data at
  | Int32 -> get32 data at
  | Int64 -> get64 data at
  | Int -> Int64.to_int (get64 data at)
  | Nativeint -> Int64.to_nativeint (get64 data at)
  | Complex32 -> { Complex.re = get_single data at; im = get_single data (at + 4) }
  | Complex64 -> { Complex.re = get_double data at; im = get_double data (at + 8) }

let[@inline] store_item (type a b) (kind : (a, b) kind) data i (x : a) =
  let at = i * kind_size_in_bytes kind in
  match kind with
  | Float16 -> set16 data at (half_of_float x)
  | Float32 -> set_single data at x
  | Float64 -> set_double data at x
  | Int8_signed -> set8 data at x
  | Int8_unsigned -> set8 data at x
  | Char -> set8 data at (Char.code x)
  | Int16_signed -> set16 data at x
  | Int16_unsigned -> set16 data at x
  | Int32 -> set32 data at x
  | Int64 -> set64 data at x
  | Int -> set64 data at (Int64.of_int x)
  | Nativeint -> set64 data at (Int64.of_nativeint x)
  | Complex32 -> set_single data at x.Complex.re; set_single data (at + 4) x.Complex.im
  | Complex64 -> set_double data at x.Complex.re; set_double data (at + 8) x.Complex.im

let[@inline never] load v i = load_item (kind_of v) v i
let[@inline never] store v i x = store_item (kind_of v) v i x

(* Positions *)

let[@inline] is_c layout = first_index layout = 0

let[@inline] offset safe layout dim index =
  let i = index - first_index layout in
  if safe && (i < 0 || i >= dim) then raise (Invalid_argument "index out of bounds") else i

let[@inline] position2 safe layout v x y =
  let i = offset safe layout (dim1 v) x and j = offset safe layout (dim2 v) y in
  if is_c layout then (i * (dim2 v)) + j else (j * (dim1 v)) + i

let[@inline] position3 safe layout v x y z =
  let plane = position2 safe layout v x y and k = offset safe layout (dim3 v) z in
  if is_c layout then (plane * (dim3 v)) + k else (k * (dim1 v) * (dim2 v)) + plane

(* The axis that is [n]th from the slowest. *)
let axis v n = if is_c (layout_of v) then n else rank v - 1 - n

(* The position of a slice among its fellows; [indices] are for the slowest axes. *)
let position v indices =
  let count = Array.length indices and at = ref 0 in
  for n = 0 to count - 1 do
    let dim = dim_of v (axis v n) in
    at := (!at * dim) + offset true (layout_of v) dim indices.(if is_c (layout_of v) then n else count - 1 - n)
  done;
  !at

let item_position name v indices =
  if Array.length indices <> rank v then invalid_arg (name ^ ": wrong number of indices")
  else position v indices

let product dims = Array.fold_left ( * ) 1 dims

let checked_dims name dims =
  if Array.length dims > 16 then invalid_arg (name ^ ": bad number of dimensions");
  if Array.exists (fun dim -> dim < 0) dims then invalid_arg (name ^ ": negative dimension");
  Array.copy dims

(* What is the same at every rank *)
module Common = struct
  type ('a, 'b, 'c) t = ('a, 'b, 'c) any

  let kind = kind_of
  let layout = layout_of
  let size_in_bytes v = product (dims_of v) * kind_size_in_bytes (kind_of v)

  let change_layout v layout =
    let keeps = first_index layout = first_index (layout_of v) in
    share v 0 layout (Array.init (rank v) (fun i -> dim_of v (if keeps then i else rank v - 1 - i)))

  let blit (source : ('a, 'b, 'c) t) (target : ('a, 'b, 'c) t) =
    if dims_of source <> dims_of target then invalid_arg "Bigarray.blit: dimension mismatch";
    move source 0 target 0 (size_in_bytes source)

  (* The first item is stored, and the filled part then doubles. *)
  let fill v x =
    let total = size_in_bytes v and filled = ref (kind_size_in_bytes (kind_of v)) in
    if total > 0 then store v 0 x;
    while !filled < total do
      let count = min (min !filled 16384) (total - !filled) in
      move v 0 v !filled count;
      filled := !filled + count
    done

  let sub v first count =
    let first = first - first_index (layout_of v) in
    if rank v = 0 || first < 0 || count < 0 || first > dim_of v (axis v 0) - count then
      invalid_arg "Bigarray.sub: bad sub-array";
    let resized size = Array.init (rank v) (fun i -> if i = axis v 0 then size else dim_of v i) in
    share v (product (resized first) * kind_size_in_bytes (kind_of v)) (layout_of v) (resized count)

  let slice v indices =
    let fixed = Array.length indices in
    if fixed > rank v then invalid_arg "Bigarray.slice: too many indices";
    let dims = Array.sub (dims_of v) (if is_c (layout_of v) then fixed else 0) (rank v - fixed) in
    share v (position v indices * product dims * kind_size_in_bytes (kind_of v)) (layout_of v) dims

  let sub_left = sub
  let sub_right = sub
end

module Genarray = struct
  include Common

  let create kind layout dims = allocate kind layout (checked_dims "Bigarray.create" dims)

  (* In the order of memory. *)
  let init kind layout dims f =
    let v = create kind layout dims and first = first_index layout in
    let indices = Array.make (Array.length dims) first in
    let rec advance n =
      if n >= 0 then
        let a = axis v n in
        if indices.(a) - first + 1 < dim_of v a then indices.(a) <- indices.(a) + 1
        else (indices.(a) <- first; advance (n - 1))
    in
    for i = 0 to product dims - 1 do
      store v i (f indices);
      advance (Array.length dims - 1)
    done;
    v

  let dims v = dims_of v
  let num_dims v = rank v
  let nth_dim v n = if n < 0 || n >= num_dims v then invalid_arg "Bigarray.dim" else dim_of v n
  let get v indices = load v (item_position "Bigarray.get" v indices)
  let set v indices x = store v (item_position "Bigarray.set" v indices) x
  let slice_left = slice
  let slice_right = slice
end

module Array0 = struct
  include Common

  let create kind layout = Genarray.create kind layout [||]
  let get v = load v 0
  let set v x = store v 0 x
  let of_value kind layout x = let v = create kind layout in set v x; v
  let init = of_value
end

module Array1 = struct
  include Common

  let create kind layout dim = Genarray.create kind layout [| dim |]
  let dim v = dim1 v
  let get v i = load v (offset true (layout_of v) (dim1 v) i)
  let set v i x = store v (offset true (layout_of v) (dim1 v) i) x
  let unsafe_get v i = load v (offset false (layout_of v) (dim1 v) i)
  let unsafe_set v i x = store v (offset false (layout_of v) (dim1 v) i) x

  (* The compiler calls these in place of the four above when the type gives the kind and the layout. *)
  let[@inline] [@warning "-32"] read safe kind layout v i =
    load_item kind v (offset safe layout (dim1 v) i)

  let[@inline] [@warning "-32"] write safe kind layout v i x =
    store_item kind v (offset safe layout (dim1 v) i) x

  let slice v i = slice v [| i |]

  let init kind layout dim f =
    let v = create kind layout dim in
    for i = 0 to dim - 1 do store v i (f (i + first_index layout)) done;
    v

  let of_array kind layout items = init kind layout (Array.length items) (fun i -> items.(i - first_index layout))
end

let first_length rows = if Array.length rows = 0 then 0 else Array.length rows.(0)
let all_have length rows = Array.for_all (fun row -> Array.length row = length) rows

module Array2 = struct
  include Common

  let create kind layout dim1 dim2 = Genarray.create kind layout [| dim1; dim2 |]
  let init kind layout dim1 dim2 f = Genarray.init kind layout [| dim1; dim2 |] (fun at -> f at.(0) at.(1))
  let dim1 v = dim1 v
  let dim2 v = dim2 v
  let get v i j = load v (position2 true (layout_of v) v i j)
  let set v i j x = store v (position2 true (layout_of v) v i j) x
  let unsafe_get v i j = load v (position2 false (layout_of v) v i j)
  let unsafe_set v i j x = store v (position2 false (layout_of v) v i j) x

  let[@inline] [@warning "-32"] read safe kind layout v i j =
    load_item kind v (position2 safe layout v i j)

  let[@inline] [@warning "-32"] write safe kind layout v i j x =
    store_item kind v (position2 safe layout v i j) x

  let slice_left v i = slice v [| i |]
  let slice_right = slice_left

  let of_array kind layout rows =
    let first = first_index layout and dim2 = first_length rows in
    if not (all_have dim2 rows) then invalid_arg "Bigarray.Array2.of_array: non-rectangular data";
    init kind layout (Array.length rows) dim2 (fun i j -> rows.(i - first).(j - first))
end

module Array3 = struct
  include Common

  let create kind layout dim1 dim2 dim3 = Genarray.create kind layout [| dim1; dim2; dim3 |]
  let init kind layout dim1 dim2 dim3 f =
    Genarray.init kind layout [| dim1; dim2; dim3 |] (fun at -> f at.(0) at.(1) at.(2))
  let dim1 v = dim1 v
  let dim2 v = dim2 v
  let dim3 v = dim3 v
  let get v i j k = load v (position3 true (layout_of v) v i j k)
  let set v i j k x = store v (position3 true (layout_of v) v i j k) x
  let unsafe_get v i j k = load v (position3 false (layout_of v) v i j k)
  let unsafe_set v i j k x = store v (position3 false (layout_of v) v i j k) x

  let[@inline] [@warning "-32"] read safe kind layout v i j k =
    load_item kind v (position3 safe layout v i j k)

  let[@inline] [@warning "-32"] write safe kind layout v i j k x =
    store_item kind v (position3 safe layout v i j k) x

  let slice_left_1 v i j = slice v [| i; j |]
  let slice_left_2 v i = slice v [| i |]
  let slice_right_1 = slice_left_1
  let slice_right_2 = slice_left_2

  let of_array kind layout planes =
    let first = first_index layout and dim2 = first_length planes in
    let dim3 = if dim2 = 0 then 0 else first_length planes.(0) in
    if not (all_have dim2 planes && Array.for_all (all_have dim3) planes) then
      invalid_arg "Bigarray.Array3.of_array: non-cubic data";
    init kind layout (Array.length planes) dim2 dim3 (fun i j k -> planes.(i - first).(j - first).(k - first))
end

external genarray_of_array0 : ('a, 'b, 'c) Array0.t -> ('a, 'b, 'c) Genarray.t = "%identity"
external genarray_of_array1 : ('a, 'b, 'c) Array1.t -> ('a, 'b, 'c) Genarray.t = "%identity"
external genarray_of_array2 : ('a, 'b, 'c) Array2.t -> ('a, 'b, 'c) Genarray.t = "%identity"
external genarray_of_array3 : ('a, 'b, 'c) Array3.t -> ('a, 'b, 'c) Genarray.t = "%identity"

let of_rank wanted v =
  if rank v = wanted then v else invalid_arg ("Bigarray.array" ^ string_of_int wanted ^ "_of_genarray")

let array0_of_genarray v = of_rank 0 v
let array1_of_genarray v = of_rank 1 v
let array2_of_genarray v = of_rank 2 v
let array3_of_genarray v = of_rank 3 v

let reshape v dims =
  let dims = checked_dims "Bigarray.reshape" dims in
  if product dims <> product (dims_of v) then invalid_arg "Bigarray.reshape: size mismatch";
  share v 0 (layout_of v) dims

let reshape_0 v = reshape v [||]
let reshape_1 v dim = reshape v [| dim |]
let reshape_2 v dim1 dim2 = reshape v [| dim1; dim2 |]
let reshape_3 v dim1 dim2 dim3 = reshape v [| dim1; dim2; dim3 |]
