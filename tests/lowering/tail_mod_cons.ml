(* Calls under constructors run in constant stack space, and keep their order. *)
let[@tail_mod_cons] rec doubled = function [] -> [] | x :: rest -> x :: x :: doubled rest

let[@tail_mod_cons] rec evens = function [] -> [] | x :: rest -> x :: odds rest
and[@tail_mod_cons] odds = function [] -> [] | _ :: rest -> evens rest

type chain = End | Left of chain * int | Right of int * chain | Named of { rest : chain; n : int }

let[@tail_mod_cons] rec chain n =
  if n = 0 then End
  else
    match n mod 3 with
    | 0 -> Left (chain (n - 1), n)
    | 1 -> let m = n - 1 in Right (n, chain m)
    | _ -> Named { rest = chain (n - 1); n }

let rec sum total = function
  | End -> total
  | Left (rest, n) | Right (n, rest) | Named { rest; n } -> sum (total + n) rest

let parsed words =
  let[@tail_mod_cons] rec go = function
    | [] -> []
    | word :: rest -> (
      match int_of_string word with
      | n -> (print_int n; n) :: go rest
      | exception Failure _ -> go rest)
  in
  go words

let () =
  let long = List.init 200_000 Fun.id in
  Printf.printf "%d %d %d\n" (List.length (doubled long)) (List.length (evens long)) (sum 0 (chain 200_000));
  Printf.printf " %d\n" (List.length (parsed [ "1"; "x"; "2"; "3" ]))
