(* Custom blocks and bigarrays that C makes: finalised, compared, hashed, marshalled, and shared without a copy. *)
open Bigarray

type ratio
external ratio : int -> int -> ratio = "ratio_make"
external show : ratio -> string = "ratio_show"
external alive : unit -> int = "ratio_alive" [@@noalloc]
external table : unit -> (int32, int32_elt, c_layout) Array2.t = "table_of_c"
external peek : int -> int = "table_peek"
external sum : (float, float64_elt, 'c) Array1.t -> float = "vector_sum"
external across : (char, int8_unsigned_elt, c_layout) Array1.t -> (unit -> unit) -> bool = "stays_put"
external churn : int -> string = "churn"

let () =
  let all = List.map (fun (a, b) -> ratio a b) [ (2, 3); (1, 2); (3, 6); (-1, 5) ] in
  print_endline (String.concat " " (List.map show (List.sort_uniq compare all)));
  Printf.printf "%b %d\n" (ratio 1 2 = ratio 2 4) (Hashtbl.hash (ratio 1 2));
  let wire = Marshal.to_string all [] in
  Printf.printf "%s %s\n" (Digest.to_hex (Digest.string wire)) (show (List.hd (Marshal.from_string wire 0)));
  let zero = Marshal.to_string (ratio 1 0) [] in
  (try ignore (Marshal.from_string zero 0 : ratio) with Failure why -> print_endline why);
  for i = 1 to 1000 do ignore (Sys.opaque_identity (ratio i 7)) done;
  Gc.full_major ();
  Printf.printf "few alive %b\n" (alive () < 20);
  let grid = table () in
  (Array2.slice_left grid 1).{2} <- 60l;
  Printf.printf "%ld %d %d\n" grid.{0, 1} (peek 5) (Array2.dim2 grid);
  let tail = Array1.sub (Array1.init float64 fortran_layout 10 float) 6 5 in
  Gc.full_major ();
  Printf.printf "%g %b\n" (sum tail) (across (Array1.create char c_layout 8) Gc.compact);
  print_endline (churn 1_500_000)
