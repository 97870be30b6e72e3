(* (&&) and (||) are ordinary functions unless they get both operands at once. *)
let say text truth = print_string text; truth
let show truth = Printf.printf " %b\n" truth

let () =
  show ((( && ) (say "a" false)) (say "b" true));
  show (( && ) (say "a" false) (say "b" true));
  show (( || ) (say "a" true) @@ say "b" true);
  show (say "b" true |> ( && ) (say "a" false));
  show (if say "b" true |> ( || ) (say "a" true) then true else false);
  show (not (( || ) (say "a" true) @@ say "b" false));
  show (match () with () when ( && ) (say "a" false) @@ say "b" true -> true | () -> false);
  let either = ( || ) in
  show (either (say "a" true) (say "b" true))
