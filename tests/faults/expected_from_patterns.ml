(* Patterns and list literals that pass on what they know. *)
module type Named = sig val name : string end

module Pairs = struct type 'a t = [] | ( :: ) of ('a * 'a t) end
module Errors = struct exception Bad of int  type t = Good | Fair end

let add ?(by = 10) x = x + by
let grade f = match f () with Errors.(Good | exception Bad 0) -> 0 | Errors.((exception Bad n : t)) -> n | _ -> 9

module Aliases = struct module L = Int end
module Copy : module type of Aliases [@remove_aliases] = struct module L = struct include Int end end

let () =
  let (module A : Named), ((module B : Named) as b) = ((module struct let name = "a" end), (module struct let name = "b" end)) in
  let (module C) = b in
  print_endline (A.name ^ B.name ^ C.name);
  let steps : (int -> int) list = [ add; add ] in
  Printf.printf "%d\n" (List.fold_left ( |> ) Copy.L.one steps);
  (match Pairs.[ 1; 2; 3 ] with [ _ ] | [] -> () | [ a; b; c ] -> Printf.printf "%d\n" (a + b + c) | _ -> ());
  List.iter (fun f -> print_int (grade f)) Errors.[ (fun () -> Good); (fun () -> raise (Bad 0)); (fun () -> raise (Bad 4)); (fun () -> Fair) ];
  print_newline ()

type 'a box = { content : 'a }

let () =
  let { content = (module N : Named) } = { content = (module struct let name = "boxed" end) } in
  print_endline N.name
