(* Primitives as programs declare them, used directly, partly and through signatures. *)
external add : int -> int -> int = "%addint"
external get16 : string -> int -> int = "%caml_string_get16"
external set32 : bytes -> int -> int32 -> unit = "%caml_bytes_set32"
external get64 : bytes -> int -> int64 = "%caml_bytes_get64"
external swap : int32 -> int32 = "%bswap_int32"
external first : 'a * 'b -> 'a = "%field0"
external order : 'a -> 'a -> int = "%compare"
external pipe : 'a -> ('a -> 'b) -> 'b = "%revapply"
external word_size : unit -> int = "%word_size"
external root : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
external identity : 'a -> 'a = "%identity"

module Sealed : sig
  val length : 'a array -> int
  val get : 'a array -> int -> 'a
  val both : bool -> bool -> bool
end = struct
  external length : 'a array -> int = "%array_length"
  external get : 'a array -> int -> 'a = "%array_safe_get"
  external both : bool -> bool -> bool = "%sequand"
end

let attempt f = try string_of_int (f ()) with Invalid_argument why -> why | Division_by_zero -> "zero"

let () =
  let bytes = Bytes.make 8 '\000' in
  set32 bytes 4 (swap 0x01020384l);
  Printf.printf "%d %Lx %d %d %g\n" (List.fold_left add 0 (List.map (add 1) [ 1; 2 ])) (get64 bytes 0) (first (3, 4))
    (word_size ()) (pipe 9. root);
  Printf.printf "%d %d %d %d\n" (order 1. nan) (order "a" "b") (order [ 2 ] [ 1; 5 ]) (identity add 1 2);
  Printf.printf "%d %g %b\n" (Sealed.length [| 1.; 2. |]) (Sealed.get [| 1.; 2. |] 1) (Sealed.both false (print_string "!"; true));
  List.iter (fun f -> print_endline (attempt f))
    [ (fun () -> get16 "abc" 1); (fun () -> get16 "abc" 2); (fun () -> get16 "abc" (-1)); (fun () -> get16 "" max_int);
      (fun () -> 1 mod 0); (fun () -> min_int / -1); (fun () -> Int32.to_int (Int32.div 1l 0l)) ];
  let count = ref 0 in
  for _ = max_int - 1 to max_int do incr count done;
  for _ = min_int + 1 downto min_int do incr count done;
  let table () = [| 1.; 2.; 3.; 4.; 5.; 6.; 7.; 8.; 9.; 10. |] in
  (table ()).(0) <- 5.;
  Printf.printf "%d %g %b %b\n" !count (table ()).(0) (Lazy.is_val (lazy 1)) (Lazy.is_val (lazy (print_string "")))
