(* Tail calls stay jumps with more arguments than any target has registers, known or not. *)
let rec ping n a b c d e f g h i j k l m o p =
  if n = 0 then a + (2 * b) + (3 * c) + d + e + f + g + h + i + j + k + l + m + o + p
  else pong (n - 1) (float p) (float a) b c d e f g h i j k l m o

and pong n x y b c d e f g h i j k l m o = ping n (truncate x) (truncate y) b c d e f g h i j k l m o

let rec spin n a b c d e f g h i j = if n = 0 then a +. (2. *. b) +. j else turn (n - 1) j a b c d e f g h (i +. 1.)
and turn n a b c d e f g h i j = if n land 1 = 0 then spin n a b c d e f g h i j else spin n b a c d e f g h j i

let step = ref (fun _ _ _ _ _ _ _ _ _ _ -> [])
let () = step := fun n a b c d e f g h i -> if n = 0 then a @ i else !step (n - 1) i a b c d e f g [ n ]

(* Over-application and partial application in tail position. *)
let curried = ref (fun _ -> Fun.id)
let () = curried := fun n -> if n = 0 then Fun.id else fun sum -> !curried (n - 1) (sum + 1)

(* Results that are unboxed on one path must not turn the other into a call. *)
let rec halve n x = if n = 0 then (x, n) else double (n - 1) (x /. 2.)
and double n x = if n < 0 then (Sys.opaque_identity (0., 0)) else halve n (x *. 2.)

let () =
  Printf.printf "%d\n" (ping 10_000_000 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
  Printf.printf "%.0f\n" (spin 10_000_000 1. 2. 3. 4. 5. 6. 7. 8. 9. 10.);
  List.iter (Printf.printf "%d;") (!step 10_000_000 [] [] [] [] [] [] [] [] []);
  Printf.printf "\n%d\n" (!curried 10_000_000 0);
  Printf.printf "%g\n" (fst (halve 10_000_000 3.))
