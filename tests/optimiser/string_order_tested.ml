(* An order that is only tested for zero is an equality, of the bytes as they were when they were compared. *)
let[@inline never] same (a : string) b = compare a b = 0
let[@inline never] differ a b = String.compare a b <> 0

let[@inline never] same_before_change a b =
  let order = Bytes.compare a b in
  Bytes.set a 0 '!';
  order = 0

let () =
  let words = [ ""; "a"; "a\000"; "abcdefg"; "abcdefgh"; "abcdefghi" ] in
  let row a = String.concat "" (List.map (fun b -> if same a (b ^ "") then "=" else if differ a b then "." else "?") words) in
  List.iter (fun a -> print_endline (row a)) words;
  Printf.printf "%b\n" (same_before_change (Bytes.of_string "one") (Bytes.of_string "one"))
