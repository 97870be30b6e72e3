(* Nothing is printed until the last argument comes, whether or not the format is a literal. *)
let say text x = print_string text; x
let show_pair channel (a, b) = Printf.fprintf channel "(%d, %s)" a b

let () =
  let line = Printf.printf "a%db%s\n" (say "[first]" 1) in
  print_string "[between]";
  line "x";
  line "y";
  Printf.printf "%d %d\n" (say "[left]" 1) (say "[right]" 2);
  List.iter (Printf.printf "%5.1f|") [ 1.; 2.25 ];
  Printf.printf "\n%a %t %c%!\n" show_pair (1, "b") (fun channel -> output_string channel "t") 'c';
  print_endline (Printf.sprintf "%a-%t-%s" (fun () n -> string_of_int n) 4 (fun () -> "t") "s");
  Printf.ksprintf (fun text extra -> print_endline (text ^ extra)) "%03d" 7 "!";
  let buffer = Buffer.create 1 in
  Printf.bprintf buffer "%c%s%a@[<%d>@ @@@%%%!" 'x' "yz" Buffer.add_string "w" 3;
  print_endline (Buffer.contents buffer);
  let joined = "%d and " ^^ "%(%s%) %{%d%s%}\n" in
  Printf.printf joined 1 "<%s>" "two" "%i%S";
  print_string (string_of_format joined);
  Printf.ikfprintf (fun _ -> print_endline "dropped") stdout "%a %d" (fun _ () -> assert false) () 1
