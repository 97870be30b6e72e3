let () =
  Stdlib.List.iter (Printf.printf "%d ") (take 3 (from 5));
  ignore (swallow 1 2 3);
  Printf.printf "%d %d\n" (factorial 5) (size sample);
  Printf.printf "%b %b %d %d\n" (Classic.digit 3) (Classic.digit 10) Classic.doubled Classic.sum;
  Trusting.check ();
  Printf.printf "%s %s %s\n" (Trusting.never ()) Unchecked.which Shadowed.origin
