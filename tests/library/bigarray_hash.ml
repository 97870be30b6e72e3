(* A bigarray of each kind hashes to OCaml's number, at lengths on both sides of what the hash reads. *)
open Bigarray

let show kind item =
  List.iter
    (fun length -> Printf.printf "%d " (Hashtbl.hash (Array1.init kind c_layout length item)))
    [0; 1; 3; 6; 33; 65; 129; 300];
  print_newline ()

let number i = match i with 1 -> -0. | 2 -> nan | _ -> float i -. 7.5
let complex i = { Complex.re = number i; im = 1. }

let () =
  List.iter (fun run -> run number) [show float16; show float32; show float64];
  List.iter (fun run -> run complex) [show complex32; show complex64];
  List.iter
    (fun run -> run (fun i -> (i * 1234567891) - 5))
    [show int8_signed; show int8_unsigned; show int16_signed; show int16_unsigned; show int];
  show int32 (fun i -> Int32.of_int (3 - i));
  show int64 (fun i -> Int64.of_int ((3 - i) lsl 31));
  show nativeint (fun i -> Nativeint.of_int ((3 - i) lsl 31));
  show char (fun i -> Char.chr (i land 255))
