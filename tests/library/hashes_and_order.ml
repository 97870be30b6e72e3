type shape = Dot | Line of int | Box of { w : float; h : string }

let hashes =
  let h = Hashtbl.hash in
  [ h 0; h (-1); h max_int; h (1 lsl 40); h ""; h "a"; h "abcd"; h "abcdefg"; h "abcdefgh"; h 0.; h (-0.); h nan; h 1.5;
    h 5l; h (-5l); h (-5L); h (-5n); h (1, "a", 2.); h (List.init 30 Fun.id); h (Array.init 30 float); h [| 1.; 2. |];
    h ([| 1.; 2.; 3. |], List.init 20 Fun.id); h [||]; h (Box { w = 1.; h = "x" }); h (Line 3, Dot); h (`Tag 3);
    h Not_found;
    h (Failure "x"); h (Lazy.from_val 3); Hashtbl.seeded_hash 7 "abc"; Hashtbl.hash_param 3 4 [ [ 1 ]; [ 2 ]; [ 3 ] ];
    String.hash "abc"; Float.hash 2.; Int64.seeded_hash 3 9L; Char.hash 'a'; Bool.hash true ]

let tests a b =
  let generic = Sys.opaque_identity [ ( = ); ( <> ); ( < ); ( <= ); ( > ); ( >= ) ] in
  assert (List.map (fun test -> test a b) generic = [ a = b; a <> b; a < b; a <= b; a > b; a >= b ]);
  Printf.printf "%2d %s\n" (compare a b)
    (String.concat "" (List.map (fun test -> if test a b then "y" else "n") generic))

let () =
  List.iter (Printf.printf "%d\n") hashes;
  tests [ 1.; nan ] [ 1.; nan ];
  tests (nan, 1) (0., 2);
  tests [| 2. |] [| 1.; 1. |];
  tests Dot (Line 0);
  tests (Line 9) (Box { w = 0.; h = "" });
  tests (Some 3L) (Some (-3L));
  let strings =
    [ ""; "\000"; "a"; "a\000"; "abcdefg"; "abcdefg\000"; "abcdefg\001"; "abcdefgh"; "abcdefghi"; "abcdefg\255"; "b";
      "\255" ]
  in
  List.iter (fun a -> List.iter (fun b -> Printf.printf "%2d" (String.compare a b)) strings; print_newline ()) strings;
  try ignore (compare (1, succ) (1, pred)) with Invalid_argument message -> print_endline message
