(* Higher kinds: one traversal, used at option and at result. *)
open Prelude

let rec traverse f = function
  | [] -> pure []
  | x :: rest -> let* y = f x in let+ ys = traverse f rest in y :: ys

let () =
  let items = List.init 200 Fun.id and total = ref 0 in
  for round = 1 to 10_000 do
    (match traverse (fun i -> if i * round mod 1013 = 7 then None else Some (i + round)) items with
    | Some all -> total := !total + List.length all
    | None -> incr total);
    match traverse (fun i -> if i * round mod 1019 = 7 then Error i else Ok i) items with
    | Ok all -> total := !total + List.length all
    | Error i -> total := !total + i
  done;
  Printf.printf "%d\n" !total
