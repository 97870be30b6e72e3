(* Steele and Vigna's L64X128 generator, seeded and sampled so as to give OCaml's streams. *)

external random_seed : unit -> int array = "caml_sys_random_seed"
external md5 : bytes -> int -> int -> bytes = "caml_md5_string"
external load : bytes -> int -> int64 = "%caml_bytes_get64u"
external store : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"
external is_exact : unit -> bool = "%exact_layouts"
external own_layout : 'a -> unit = "mlc_own_layout" [@@noalloc]

module State = struct
  (* Four words: the congruential part's increment and state, and the two of the xoroshiro part. *)
  type t

  (* In a program that can tell, they are a bigarray, as in OCaml, and otherwise bytes. *)
  external bare : bytes -> t = "%identity"
  external as_bare : t -> bytes = "%identity"
  external bigarray : kind:int -> layout:int -> int array -> t = "mlc_bigarray_create"
  external load_item : t -> int -> int64 = "%caml_bigstring_get64u"
  external store_item : t -> int -> int64 -> unit = "%caml_bigstring_set64u"

  let int64_kind = 7
  let[@inline] get state at = own_layout state; if is_exact () then load_item state at else load (as_bare state) at
  let[@inline] set state at word = if is_exact () then store_item state at word else store (as_bare state) at word
  let assign state words = for i = 0 to 3 do set state (8 * i) (load words (8 * i)) done

  let of_words words =
    if not (is_exact ()) then bare words
    else
      let state = bigarray ~kind:int64_kind ~layout:0 [| 4 |] in
      assign state words;
      state

  let words state =
    let words = Bytes.create 32 in
    for i = 0 to 3 do store words (8 * i) (get state (8 * i)) done;
    words

  let[@inline] rotate word bits = Int64.(logor (shift_left word bits) (shift_right_logical word (64 - bits)))
  let[@inline] fold word = Int64.(logxor word (shift_right_logical word 32))

  let[@inline] bits64 state =
    let open Int64 in
    let linear = get state 8 and x = get state 16 in
    let y = logxor x (get state 24) in
    set state 8 (add (mul linear 0xd1342543de82ef95L) (get state 0));
    set state 16 (logxor (logxor (rotate x 24) y) (shift_left y 16));
    set state 24 (rotate y 37);
    fold (mul (fold (mul (fold (add linear x)) 0xdaba0b6eb09322e3L)) 0xdaba0b6eb09322e3L)

  let repaired state =
    store state 0 (Int64.logor (load state 0) 1L);
    if load state 16 = 0L then store state 16 1L;
    if load state 24 = 0L then store state 24 2L;
    of_words state

  let make seed =
    let size = 8 * Array.length seed in
    let message = Bytes.create (size + 1) in
    Array.iteri (fun i n -> store message (8 * i) (Int64.of_int n)) seed;
    let digest last = Bytes.set message size last; md5 message 0 (size + 1) in
    repaired (Bytes.cat (digest '\001') (digest '\002'))

  let make_self_init () = make (random_seed ())
  let copy state = of_words (words state)

  let split state =
    let child = Bytes.create 32 in
    for i = 0 to 3 do store child (8 * i) (bits64 state) done;
    repaired child

  let to_binary_string state = "lxm1:" ^ Bytes.unsafe_to_string (words state)

  let of_binary_string text =
    if String.length text = 37 && String.starts_with ~prefix:"lxm1:" text then
      repaired (Bytes.of_string (String.sub text 5 32))
    else failwith "Random.State.of_binary_string: expected a format compatible with OCaml 5.3.0"

  let low30 = 0x3FFF_FFFF
  let low31 = 0x7FFF_FFFF
  let word state = Int64.to_int (bits64 state)
  let bits state = word state land low30
  let bits32 state = Int64.to_int32 (bits64 state)
  let nativebits state = Int64.to_nativeint (bits64 state)
  let bool state = bits64 state < 0L

  (* A draw from the last, incomplete run of [bound] numbers would be biased, and is made again. *)
  let[@inline] below draw greatest state bound =
    let result = ref (-1) in
    while !result < 0 do
      let n = draw state land greatest in
      let rest = n mod bound in
      if n - rest <= greatest - bound + 1 then result := rest
    done;
    !result

  let rec within draw state low high =
    let n = draw state in
    if low <= n && n <= high then n else within draw state low high

  let[@inline] int state bound =
    if bound < 1 || bound > low30 then invalid_arg "Random.int" else below word low30 state bound
  let mask_for n = if n <= low30 then low30 else if n <= low31 then low31 else max_int
  let full_int state bound =
    if bound < 1 then invalid_arg "Random.full_int" else below word (mask_for bound) state bound

  let int_in_range state ~min:low ~max:high =
    if low > high then invalid_arg "Random.int_in_range";
    let mask = mask_for (max high (lnot low)) and span = high - low + 1 in
    let sign_extended state = let n = word state in if n land (mask + 1) = 0 then n land mask else n lor lnot mask in
    if span > 0 && span <= mask then low + below word mask state span else within sign_extended state low high

  let below32 state bound = Int32.of_int (below (fun state -> word state lsr 1) low31 state (Int32.to_int bound))
  let int32 state bound = if bound < 1l then invalid_arg "Random.int32" else below32 state bound

  let int32_in_range state ~min:low ~max:high =
    if low > high then invalid_arg "Random.int32_in_range";
    let span = Int32.succ (Int32.sub high low) in
    if span > 0l then Int32.add low (below32 state span) else within bits32 state low high

  let rec below64 state bound =
    let n = Int64.shift_right_logical (bits64 state) 1 in
    let rest = Int64.rem n bound in
    if Int64.sub n rest <= Int64.sub Int64.min_int bound then rest else below64 state bound

  let int64 state bound = if bound < 1L then invalid_arg "Random.int64" else below64 state bound

  let int64_in_range state ~min:low ~max:high =
    if low > high then invalid_arg "Random.int64_in_range";
    let span = Int64.succ (Int64.sub high low) in
    if span > 0L then Int64.add low (below64 state span) else within bits64 state low high

  let nativeint state bound = Int64.to_nativeint (int64 state (Int64.of_nativeint bound))

  let nativeint_in_range state ~min ~max =
    let min = Int64.of_nativeint min and max = Int64.of_nativeint max in
    Int64.to_nativeint (int64_in_range state ~min ~max)

  let[@inline] float state scale =
    let mantissa = ref 0 in
    while !mantissa = 0 do mantissa := Int64.to_int (Int64.shift_right_logical (bits64 state) 11) done;
    float_of_int !mantissa *. 0x1p-53 *. scale
end

module Local = CamlinternalThread.Local

let default () = State.make [| 314159265 |]
let only = default ()
let key = Local.make default
let () = Local.hand_down key State.split
let[@inline] current () = if CamlinternalThread.threads () then Local.get key else only
let get_state () = State.copy (current ())
let set_state state = State.assign (current ()) (State.words state)
let full_init seed = set_state (State.make seed)
let init seed = full_init [| seed |]
let self_init () = full_init (random_seed ())
let split () = State.split (current ())
let bits () = State.bits (current ())
let bool () = State.bool (current ())
let bits32 () = State.bits32 (current ())
let bits64 () = State.bits64 (current ())
let nativebits () = State.nativebits (current ())
let[@inline] int bound = State.int (current ()) bound
let[@inline] float scale = State.float (current ()) scale
let full_int bound = State.full_int (current ()) bound
let int32 bound = State.int32 (current ()) bound
let int64 bound = State.int64 (current ()) bound
let nativeint bound = State.nativeint (current ()) bound
let int_in_range ~min ~max = State.int_in_range (current ()) ~min ~max
let int32_in_range ~min ~max = State.int32_in_range (current ()) ~min ~max
let int64_in_range ~min ~max = State.int64_in_range (current ()) ~min ~max
let nativeint_in_range ~min ~max = State.nativeint_in_range (current ()) ~min ~max
