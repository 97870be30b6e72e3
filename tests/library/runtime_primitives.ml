(* Functions of OCaml's runtime that libraries declare for themselves. *)
type 'a weak
type bytes1 = (char, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t

external weak : int -> 'a weak = "caml_weak_create"
external set_key : 'a weak -> int -> 'a -> unit = "caml_ephe_set_key"
external weak_get : 'a weak -> int -> 'a option = "caml_weak_get"
external full_major : unit -> unit = "caml_gc_full_major"
external minor_words : unit -> (float[@unboxed]) = "caml_gc_minor_words" "caml_gc_minor_words_unboxed"
external blit_floats : float array -> int -> float array -> int -> int -> unit = "caml_floatarray_blit" [@@noalloc]
external forward : 'a -> 'a lazy_t = "caml_lazy_make_forward"
external shift : int32 -> int -> int32 = "caml_int32_shift_right_unsigned"
external swap : int64 -> int64 = "caml_int64_bswap"
external add : float -> float -> float = "caml_add_float"
external less : float -> float -> bool = "caml_lt_float"
external scale : float -> int -> float = "caml_ldexp_float"
external bits : float -> int32 = "caml_int32_bits_of_float"
external whole : float -> int = "caml_int_of_float"
external get16 : string -> int -> int = "caml_string_get16"
external item : 'a array -> int -> 'a = "caml_array_get"
external length : string -> int = "caml_ml_string_length"
external word_size : unit -> int = "caml_sys_const_word_size"
external config : unit -> string * int * bool = "caml_sys_get_config"
external create : ('a, 'b) Bigarray.kind -> 'c Bigarray.layout -> int array -> bytes1 = "caml_ba_create"
external fill : bytes1 -> char -> unit = "caml_ba_fill"
external sub : bytes1 -> int -> int -> bytes1 = "caml_ba_sub"
external output_int : out_channel -> int -> unit = "caml_ml_output_int"
external marshal : 'a -> unit list -> string = "caml_output_value_to_string"

let () =
  let cells = weak 2 and kept = Sys.opaque_identity (ref 1.5) in
  set_key cells 1 kept; full_major ();
  Printf.printf "%b %b %b\n" (weak_get cells 0 = None) (Option.get (weak_get cells 1) == kept) (minor_words () >= 0.);
  let floats = [| 1.; 2.; 3. |] in
  blit_floats floats 0 floats 1 2;
  Printf.printf "%g %g %lx %Lx\n" (item floats 2) (Lazy.force (forward 2.5)) (shift (-1l) 4) (swap 1L);
  Printf.printf "%g %b %g %lx %d\n" (add 1. 2.) (less nan 1.) (scale 3. 2) (bits 1.) (whole 7.9);
  let system, size, _ = config () in
  Printf.printf "%x %d %d %s %d\n" (get16 "abc" 1) (length "abc") (word_size ()) system size;
  (try ignore (get16 "abc" 2) with Invalid_argument message -> print_endline message);
  let array = create Bigarray.char Bigarray.c_layout [| 4 |] in
  fill array 'a'; fill (sub array 2 2) 'b';
  Printf.printf "%c%c %d\n" array.{1} array.{2} (String.length (marshal (Hashtbl.of_seq (Seq.return (1, 2))) []));
  output_int stdout 0x6F6B210A
