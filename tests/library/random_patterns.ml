(* Random regular expressions on random text. *)
let pick choices = choices.(Random.int (Array.length choices))

let rec pattern depth =
  match Random.int (if depth = 0 then 4 else 10) with
  | 0 | 1 | 2 -> pick [| "a"; "b"; "B"; " "; "."; "[ab]"; "[^a]"; "[a-c]" |] ^ pick [| ""; ""; "*"; "+"; "?" |]
  | 3 -> pick [| "^"; "$"; "\\b"; "a" |]
  | 4 -> let left = pattern (depth - 1) in left ^ "\\|" ^ pattern (depth - 1)
  | 5 | 6 -> let inner = pattern (depth - 1) in "\\(" ^ inner ^ "\\)" ^ pick [| ""; "*"; "+"; "?"; "\\1" |]
  | _ -> let left = pattern (depth - 1) in left ^ pattern (depth - 1)

let () =
  for _ = 1 to 10 do
    let log = Buffer.create 1000 in
    for _ = 1 to 300 do
      let source = pattern 3 in
      let regexp = if Random.bool () then Str.regexp source else Str.regexp_case_fold source in
      let text = String.init (Random.int 9) (fun _ -> pick [| 'a'; 'a'; 'b'; 'A'; ' '; '\n' |]) in
      let found search from =
        try let at = search regexp text from in Printf.sprintf "%d-%d" at (Str.match_end ()) with Not_found -> "none"
      in
      let forward = found Str.search_forward 0 in
      let group = try Str.matched_group 1 text with Not_found -> "unset" | Invalid_argument _ -> "no group" in
      let parts = List.map (function Str.Text t -> t | Str.Delim d -> "<" ^ d ^ ">") (Str.full_split regexp text) in
      Printf.bprintf log "%s %S %s %S %s %S %S %S %S\n" source text forward group
        (found Str.search_backward (String.length text))
        (Str.global_replace regexp "[\\0]" text) (String.concat "," (Str.split regexp text))
        (String.concat "," (Str.bounded_split_delim regexp text 3)) (String.concat "," parts)
    done;
    if Array.length Sys.argv > 1 then print_string (Buffer.contents log);
    print_endline (Digest.to_hex (Digest.string (Buffer.contents log)))
  done
