open Bigarray

let round_trip kind show values =
  let array = Array1.of_array kind fortran_layout values in
  for i = 1 to Array1.dim array do print_string (show array.{i} ^ " ") done;
  print_newline ()

let () =
  let ints =
    [| -1; 127; 128; 40000; max_int |] and floats = [| 0.1; -65519.; 65520.; 6e-8; 2.98e-8; 6.1e-5; 1.00048828125;
      nan |]
  in
  round_trip int8_signed string_of_int ints;
  round_trip int8_unsigned string_of_int ints;
  round_trip int16_signed string_of_int ints;
  round_trip int16_unsigned string_of_int ints;
  round_trip int string_of_int ints;
  round_trip float16 string_of_float floats;
  round_trip float32 string_of_float floats;
  round_trip complex32 (fun z -> string_of_float z.Complex.im) [| { Complex.re = 1.; im = 0.1 } |];
  let cube = Array3.init int32 c_layout 2 3 4 (fun i j k -> Int32.of_int ((100 * i) + (10 * j) + k)) in
  let turned = Array3.change_layout cube fortran_layout in
  Array1.fill (Array1.sub (Array3.slice_left_1 cube 1 2) 1 2) 7l;
  Printf.printf "%ld %ld %ld %ld\n" turned.{4, 3, 2} turned.{3, 3, 2} (Array3.slice_right_2 turned 2).{1, 2}
    (reshape_1 (genarray_of_array3 (Array3.sub_right turned 2 1)) 12).{5};
  let whole = Array1.of_array float64 c_layout [| 1.; 2.; 1.; 2. |] in
  let front = Array1.sub whole 0 2 and back = Array1.sub whole 2 2 in
  Printf.printf "%B %B %d\n" (front = back) (Hashtbl.hash front = Hashtbl.hash back)
    (compare (Array1.sub whole 1 2) back)
