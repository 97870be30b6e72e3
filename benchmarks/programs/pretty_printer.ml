(* Format's boxes and a scanner with exceptions: terms are printed, read back and compared. *)

type term = Atom of string | Number of int | Node of string * term list

let rec grow depth n =
  if depth = 0 then if n mod 3 = 0 then Number (n mod 9973) else Atom (String.make (1 + (n mod 6)) (Char.chr (97 + (n mod 26))))
  else Node ("f" ^ string_of_int (n mod 50), List.init (1 + (n mod 4)) (fun i -> grow (depth - 1) (((n * 7) + i + 3) mod 100_003)))

let rec print out = function
  | Atom name -> Format.pp_print_string out name
  | Number n -> Format.fprintf out "%d" n
  | Node (name, parts) ->
      Format.fprintf out "@[<hov 2>(%s@ %a)@]" name (Format.pp_print_list ~pp_sep:Format.pp_print_space print) parts

exception Closed of int

let read text =
  let rec word_end i = match text.[i] with ' ' | '\n' | ')' -> i | _ -> word_end (i + 1) in
  let rec term i =
    match text.[i] with
    | ' ' | '\n' -> term (i + 1)
    | ')' -> raise (Closed (i + 1))
    | '(' ->
        let stop = word_end i in
        let rec parts found j = match term j with t, j -> parts (t :: found) j | exception Closed j -> (List.rev found, j) in
        let found, next = parts [] stop in
        (Node (String.sub text (i + 1) (stop - i - 1), found), next)
    | _ -> (
        let stop = word_end i in
        let word = String.sub text i (stop - i) in
        match int_of_string_opt word with Some n -> (Number n, stop) | None -> (Atom word, stop))
  in
  fst (term 0)

let () =
  let bytes = ref 0 and same = ref 0 in
  for n = 1 to 2500 do
    let term = grow 6 n in
    let text = Format.asprintf "%a" print term in
    bytes := !bytes + String.length text;
    if read text = term then incr same
  done;
  Printf.printf "%d bytes, %d terms read back\n" !bytes !same
