(* The order of evaluation, in the places where the manual leaves it open. *)
let say text value = print_string text; value
let line () = print_newline ()

type r = { a : int; b : int; mutable c : int }

let three ~x ~y ~z = x + y + z
let staged ~x = print_string "X"; fun ~y -> print_string "Y"; fun ~z -> x + y + z
let optional ?(p = say "P" 1) ?(q = say "Q" 2) () = p + q

let () =
  let _, _ = say "a" 1, say "b" 2 in line ();
  let (), _ = say "a" (), say "b" 2 in line ();
  let (_, _), _ = (say "a" 1, say "b" 2), say "c" 3 in line ();
  let _ = say "a" 1 and _ = say "b" 2 in line ();
  (match say "a" 1, say "b" 2 with _, _ -> line ());
  (match say "a" 1, say "b" 2 with _, _ -> line () | exception Exit -> ());
  (match (say "a" 1, say "b" 2), say "c" 3 with _ -> line ());
  ignore { c = say "c" 1; a = say "a" 2; b = say "b" 3 }; line ();
  let r = { a = 0; b = 0; c = 0 } in
  ignore { (say "r" r) with a = say "a" 1; b = say "b" 2 }; line ();
  (say "r" r).c <- say "v" 1; line ();
  (say "a" [| 1 |]).(say "i" 0) <- say "v" 1; line ();
  ignore [ say "a" 1; say "b" 2 ]; ignore [| say "a" 1; say "b" 2 |]; line ();
  ignore ((say "f" ( + )) (say "a" 1) (say "b" 2)); line ();
  ignore (say "a" 1 |> (say "f" ( + )) (say "b" 2)); line ();
  ignore ((say "f" succ) @@ say "a" 1); line ();
  let rest = (say "f" three) ~z:(say "z" 1) ~y:(say "y" 2) in
  print_string "|"; ignore (rest ~x:1); line ();
  let rest = staged ~x:(say "x" 1) ~z:(say "z" 1) in
  print_string "|"; ignore (rest ~y:1); line ();
  let five ~a ~b = print_string "B"; fun ~c ~d ~e -> a + b + c + d + e in
  let rest = five ~e:(say "e" 1) ~a:(say "a" 1) ~c:(say "c" 1) in
  print_string "|"; let rest = rest ~b:1 in print_string "|"; ignore (rest ~d:1); line ();
  let[@warning "-16"] delayed ?a = print_string "A"; fun ~b ~c -> Option.get a + b + c in
  let rest = delayed ~a:(say "a" 1) ~c:(say "c" 1) in
  print_string "|"; ignore (rest ~b:1); line ();
  let later = optional ~q:5 in
  print_string "|"; ignore (later ()); ignore (optional ()); line ();
  for _ = say "a" 1 to say "b" 0 do () done; line ();
  ignore (( && ) (say "a" false) (say "b" true));
  let both = ( && ) in
  ignore (both (say "a" false) (say "b" true)); line ();
  let module F (X : sig end) (Y : sig end) = struct let () = print_string "F" end in
  let module _ = F (struct let () = print_string "x" end) (struct let () = print_string "y" end) in
  line ()

let (), _ = say "a" (), say "b" 2
let () = line ()
