(* A ppx rewrites this file, and two installed libraries are used: one that has its source, and one that has its .cmt. *)
type shape = Dot | Circle of float | Group of { name : string; parts : shape list } [@@deriving show, ord]

let place = __LOC__
let half = function 2 -> 1 [@@warning "-8"]

let () =
  let group = Group { name = "pair"; parts = List.sort compare_shape [ Circle 1.5; Dot ] } in
  print_endline (show_shape group);
  print_endline (Re.replace_string (Re.compile (Re.Perl.re "[aeiou]+")) ~by:"_" "rewriting");
  print_endline place;
  List.iter
    (fun fail -> try fail () with (Assert_failure _ | Match_failure _) as e -> print_endline (Printexc.to_string e))
    [ (fun () -> assert (place = "")); (fun () -> ignore (half 3)) ];
  Printf.printf "%s %s %d %h %Ld\n" __MODULE__ __FUNCTION__ __LINE__ (-0x1.8p1) (-9223372036854775808L)
