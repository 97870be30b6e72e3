(* Top-level refs of numbers, whether or not they escape, start with and keep the right value. *)
let total = ref 0.5
let computed = ref (Sys.opaque_identity 2.5 *. 2.)
let narrow = ref (-3l)
let wide = ref Int64.min_int
let shared = ref 1.5
let held = [ ref 4. ]

let[@inline never] scale cell = cell := !cell *. 2.

let () =
  for i = 1 to 3 do
    total := !total +. float i;
    computed := !computed -. 1.;
    narrow := Int32.mul !narrow 1000l;
    wide := Int64.pred !wide;
    shared := !shared +. 1.;
    List.iter scale (shared :: held)
  done;
  Printf.printf "%g %g %ld %Ld %g %g\n" !total !computed !narrow !wide !shared !(List.hd held)
