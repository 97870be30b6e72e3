(* Where the variables that an annotation names are known. *)
let first (type a) (items : (a list as 'l)) (_ : (a option as 'l)) = List.length items
let early : type a. 's list -> (a * int as 's) -> int = fun items (_, n) -> n + List.length items
let universal : 'a. ('a list as 'l) -> 'l -> 'l = fun a b -> a @ b
let shared (x : (int list as 'l)) (y : 'l) = x @ y

let rec even : 'a. 'a list -> bool = fun (l : 'a list) -> match l with [] -> true | _ :: rest -> odd rest
and odd : 'b. 'b list -> bool = function [] -> false | (_ : 'a) :: rest -> even rest

let swap : 'a 'b. 'a * 'b -> 'b * 'a = fun ((a : 'x), (b : 'y)) -> let pair : 'y * 'x = (b, a) in pair

module M = struct let id : 'a. 'a -> 'a = fun x -> (x : 'a) end

let () =
  Printf.printf "%d %d %d %d\n" (first [ 1 ] None) (early [] ("", 2)) (List.length (universal [ 'a' ] [])) (List.length (shared [] [ 1 ]));
  Printf.printf "%b %b %s %d\n" (even [ 1 ]) (odd [ "" ]) (fst (swap (1, M.id "s"))) (M.id 3)

let rec plain (x : 'a) = x
and stated : 'a. 'a -> 'a = fun (x : 'a) -> x

let () = print_endline (stated (plain "both"))
