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

(* The items lie in [data] from byte [start]. [dim1] to [dim3] repeat [dims], to save a load.
   runtime-c/values/bigarray.c and the compiler's primitives read these fields. *)
type ('a, 'b, 'c) view = {
  data : bytes;
  start : int;
  dim1 : int;
  dim2 : int;
  dim3 : int;
  kind : ('a, 'b) kind;
  layout : 'c layout;
  dims : int array;
}

(* A view under a tag of its own, by which comparison and hashing know to look at the items. *)
type (!'a, !'b, !'c) any

external view : ('a, 'b, 'c) any -> ('a, 'b, 'c) view = "%identity"
external tagged : int -> ('a, 'b, 'c) view -> ('a, 'b, 'c) any = "caml_obj_with_tag"
external first_index : 'c layout -> int = "%identity"
external get16 : bytes -> int -> int = "%caml_bytes_get16u"
external get32 : bytes -> int -> int32 = "%caml_bytes_get32u"
external get64 : bytes -> int -> int64 = "%caml_bytes_get64u"
external set16 : bytes -> int -> int -> unit = "%caml_bytes_set16u"
external set32 : bytes -> int -> int32 -> unit = "%caml_bytes_set32u"
external set64 : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"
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

(* Items, by their position in memory *)

let[@inline] get_single data at = Int32.float_of_bits (get32 data at)
let[@inline] get_double data at = Int64.float_of_bits (get64 data at)
let[@inline] set_single data at x = set32 data at (Int32.bits_of_float x)
let[@inline] set_double data at x = set64 data at (Int64.bits_of_float x)
let[@inline] get8 data at = Char.code (Bytes.unsafe_get data at)
let[@inline] set8 data at n = Bytes.unsafe_set data at (Char.unsafe_chr (n land 255))

let[@inline] load_item (type a b) (kind : (a, b) kind) data start i : a =
  let at = start + (i * kind_size_in_bytes kind) in
  match kind with
  | Float16 -> float_of_half (get16 data at)
  | Float32 -> get_single data at
  | Float64 -> get_double data at
  | Int8_signed -> (get8 data at lsl 55) asr 55
  | Int8_unsigned -> get8 data at
  | Char -> Bytes.unsafe_get data at
  | Int16_signed -> (get16 data at lsl 47) asr 47
  | Int16_unsigned -> get16 data at
  | Int32 -> get32 data at
  | Int64 -> get64 data at
  | Int -> Int64.to_int (get64 data at)
  | Nativeint -> Int64.to_nativeint (get64 data at)
  | Complex32 -> { Complex.re = get_single data at; im = get_single data (at + 4) }
  | Complex64 -> { Complex.re = get_double data at; im = get_double data (at + 8) }

let[@inline] store_item (type a b) (kind : (a, b) kind) data start i (x : a) =
  let at = start + (i * kind_size_in_bytes kind) in
  match kind with
  | Float16 -> set16 data at (half_of_float x)
  | Float32 -> set_single data at x
  | Float64 -> set_double data at x
  | Int8_signed -> set8 data at x
  | Int8_unsigned -> set8 data at x
  | Char -> Bytes.unsafe_set data at x
  | Int16_signed -> set16 data at x
  | Int16_unsigned -> set16 data at x
  | Int32 -> set32 data at x
  | Int64 -> set64 data at x
  | Int -> set64 data at (Int64.of_int x)
  | Nativeint -> set64 data at (Int64.of_nativeint x)
  | Complex32 -> set_single data at x.Complex.re; set_single data (at + 4) x.Complex.im
  | Complex64 -> set_double data at x.Complex.re; set_double data (at + 8) x.Complex.im

let[@inline never] load v i = load_item v.kind v.data v.start i
let[@inline never] store v i x = store_item v.kind v.data v.start i x

(* Positions *)

let[@inline] is_c layout = first_index layout = 0

let[@inline] offset safe layout dim index =
  let i = index - first_index layout in
  if safe && (i < 0 || i >= dim) then raise (Invalid_argument "index out of bounds") else i

let[@inline] position2 safe layout v x y =
  let i = offset safe layout v.dim1 x and j = offset safe layout v.dim2 y in
  if is_c layout then (i * v.dim2) + j else (j * v.dim1) + i

let[@inline] position3 safe layout v x y z =
  let plane = position2 safe layout v x y and k = offset safe layout v.dim3 z in
  if is_c layout then (plane * v.dim3) + k else (k * v.dim1 * v.dim2) + plane

(* The axis that is [n]th from the slowest. *)
let axis v n = if is_c v.layout then n else Array.length v.dims - 1 - n

(* The position of a slice among its fellows; [indices] are for the slowest axes. *)
let position v indices =
  let count = Array.length indices and at = ref 0 in
  for n = 0 to count - 1 do
    let dim = v.dims.(axis v n) in
    at := (!at * dim) + offset true v.layout dim indices.(if is_c v.layout then n else count - 1 - n)
  done;
  !at

let item_position name v indices =
  if Array.length indices <> Array.length v.dims then invalid_arg (name ^ ": wrong number of indices")
  else position v indices

let product dims = Array.fold_left ( * ) 1 dims

let make data start kind layout dims =
  let dim i = if i < Array.length dims then dims.(i) else 1 in
  tagged 249 { data; start; dim1 = dim 0; dim2 = dim 1; dim3 = dim 2; kind; layout; dims }

let checked_dims name dims =
  if Array.length dims > 16 then invalid_arg (name ^ ": bad number of dimensions");
  if Array.exists (fun dim -> dim < 0) dims then invalid_arg (name ^ ": negative dimension");
  Array.copy dims

(* What is the same at every rank *)
module Common = struct
  type ('a, 'b, 'c) t = ('a, 'b, 'c) any

  let kind array = (view array).kind
  let layout array = (view array).layout
  let size_in_bytes array = product (view array).dims * kind_size_in_bytes (kind array)

  let change_layout array layout =
    let v = view array and rank = Array.length (view array).dims in
    let keeps = first_index layout = first_index v.layout in
    make v.data v.start v.kind layout (if keeps then v.dims else Array.init rank (fun i -> v.dims.(rank - 1 - i)))

  let blit (source : ('a, 'b, 'c) t) (target : ('a, 'b, 'c) t) =
    let s = view source and t = view target in
    if s.dims <> t.dims then invalid_arg "Bigarray.blit: dimension mismatch";
    Bytes.unsafe_blit s.data s.start t.data t.start (size_in_bytes source)

  (* The first item is stored, and the filled part then doubles. *)
  let fill array x =
    let v = view array and total = size_in_bytes array in
    let filled = ref (kind_size_in_bytes v.kind) in
    if total > 0 then store v 0 x;
    while !filled < total do
      let count = min (min !filled 16384) (total - !filled) in
      Bytes.unsafe_blit v.data v.start v.data (v.start + !filled) count;
      filled := !filled + count
    done

  let sub array first count =
    let v = view array in
    let rank = Array.length v.dims and first = first - first_index v.layout in
    if rank = 0 || first < 0 || count < 0 || first > v.dims.(axis v 0) - count then
      invalid_arg "Bigarray.sub: bad sub-array";
    let resized size = Array.mapi (fun i dim -> if i = axis v 0 then size else dim) v.dims in
    make v.data (v.start + (product (resized first) * kind_size_in_bytes v.kind)) v.kind v.layout (resized count)

  let slice array indices =
    let v = view array and fixed = Array.length indices in
    if fixed > Array.length v.dims then invalid_arg "Bigarray.slice: too many indices";
    let dims = Array.sub v.dims (if is_c v.layout then fixed else 0) (Array.length v.dims - fixed) in
    make v.data (v.start + (position v indices * product dims * kind_size_in_bytes v.kind)) v.kind v.layout dims

  let sub_left = sub
  let sub_right = sub
end

module Genarray = struct
  include Common

  let create kind layout dims =
    let dims = checked_dims "Bigarray.create" dims in
    let times size dim = if dim > 0 && size > (1 lsl 56) / dim then raise Out_of_memory else size * dim in
    make (Bytes.create (Array.fold_left times (kind_size_in_bytes kind) dims)) 0 kind layout dims

  (* In the order of memory. *)
  let init kind layout dims f =
    let array = create kind layout dims and first = first_index layout in
    let v = view array and indices = Array.make (Array.length dims) first in
    let rec advance n =
      if n >= 0 then
        let a = axis v n in
        if indices.(a) - first + 1 < v.dims.(a) then indices.(a) <- indices.(a) + 1
        else (indices.(a) <- first; advance (n - 1))
    in
    for i = 0 to product dims - 1 do
      store v i (f indices);
      advance (Array.length dims - 1)
    done;
    array

  let dims array = Array.copy (view array).dims
  let num_dims array = Array.length (view array).dims
  let nth_dim array n = if n < 0 || n >= num_dims array then invalid_arg "Bigarray.dim" else (view array).dims.(n)
  let get array indices = load (view array) (item_position "Bigarray.get" (view array) indices)
  let set array indices x = store (view array) (item_position "Bigarray.set" (view array) indices) x
  let slice_left = slice
  let slice_right = slice
end

module Array0 = struct
  include Common

  let create kind layout = Genarray.create kind layout [||]
  let get array = load (view array) 0
  let set array x = store (view array) 0 x
  let of_value kind layout x = let array = create kind layout in set array x; array
  let init = of_value
end

module Array1 = struct
  include Common

  let create kind layout dim = Genarray.create kind layout [| dim |]
  let dim array = (view array).dim1
  let get array i = let v = view array in load v (offset true v.layout v.dim1 i)
  let set array i x = let v = view array in store v (offset true v.layout v.dim1 i) x
  let unsafe_get array i = let v = view array in load v (offset false v.layout v.dim1 i)
  let unsafe_set array i x = let v = view array in store v (offset false v.layout v.dim1 i) x

  (* The compiler calls these in place of the four above when the type gives the kind and the layout. *)
  let[@inline] [@warning "-32"] read safe kind layout array i =
    let v = view array in
    load_item kind v.data v.start (offset safe layout v.dim1 i)

  let[@inline] [@warning "-32"] write safe kind layout array i x =
    let v = view array in
    store_item kind v.data v.start (offset safe layout v.dim1 i) x

  let slice array i = slice array [| i |]

  let init kind layout dim f =
    let array = create kind layout dim in
    for i = 0 to dim - 1 do store (view array) i (f (i + first_index layout)) done;
    array

  let of_array kind layout items = init kind layout (Array.length items) (fun i -> items.(i - first_index layout))
end

let first_length rows = if Array.length rows = 0 then 0 else Array.length rows.(0)
let all_have length rows = Array.for_all (fun row -> Array.length row = length) rows

module Array2 = struct
  include Common

  let create kind layout dim1 dim2 = Genarray.create kind layout [| dim1; dim2 |]
  let init kind layout dim1 dim2 f = Genarray.init kind layout [| dim1; dim2 |] (fun at -> f at.(0) at.(1))
  let dim1 array = (view array).dim1
  let dim2 array = (view array).dim2
  let get array i j = let v = view array in load v (position2 true v.layout v i j)
  let set array i j x = let v = view array in store v (position2 true v.layout v i j) x
  let unsafe_get array i j = let v = view array in load v (position2 false v.layout v i j)
  let unsafe_set array i j x = let v = view array in store v (position2 false v.layout v i j) x

  let[@inline] [@warning "-32"] read safe kind layout array i j =
    let v = view array in
    load_item kind v.data v.start (position2 safe layout v i j)

  let[@inline] [@warning "-32"] write safe kind layout array i j x =
    let v = view array in
    store_item kind v.data v.start (position2 safe layout v i j) x

  let slice_left array i = slice array [| i |]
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
  let dim1 array = (view array).dim1
  let dim2 array = (view array).dim2
  let dim3 array = (view array).dim3
  let get array i j k = let v = view array in load v (position3 true v.layout v i j k)
  let set array i j k x = let v = view array in store v (position3 true v.layout v i j k) x
  let unsafe_get array i j k = let v = view array in load v (position3 false v.layout v i j k)
  let unsafe_set array i j k x = let v = view array in store v (position3 false v.layout v i j k) x

  let[@inline] [@warning "-32"] read safe kind layout array i j k =
    let v = view array in
    load_item kind v.data v.start (position3 safe layout v i j k)

  let[@inline] [@warning "-32"] write safe kind layout array i j k x =
    let v = view array in
    store_item kind v.data v.start (position3 safe layout v i j k) x

  let slice_left_1 array i j = slice array [| i; j |]
  let slice_left_2 array i = slice array [| i |]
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

let of_rank rank array =
  if Genarray.num_dims array = rank then array else invalid_arg ("Bigarray.array" ^ string_of_int rank ^ "_of_genarray")

let array0_of_genarray array = of_rank 0 array
let array1_of_genarray array = of_rank 1 array
let array2_of_genarray array = of_rank 2 array
let array3_of_genarray array = of_rank 3 array

let reshape array dims =
  let v = view array and dims = checked_dims "Bigarray.reshape" dims in
  if product dims <> product v.dims then invalid_arg "Bigarray.reshape: size mismatch";
  make v.data v.start v.kind v.layout dims

let reshape_0 array = reshape array [||]
let reshape_1 array dim = reshape array [| dim |]
let reshape_2 array dim1 dim2 = reshape array [| dim1; dim2 |]
let reshape_3 array dim1 dim2 dim3 = reshape array [| dim1; dim2; dim3 |]
