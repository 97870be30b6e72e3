(* Reader effects: a setting that stays, and an environment that each `Let` handles anew. *)
effect Factor = sig val factor : unit -> int end
effect Scope = sig val scope : unit -> int list end

type expr = Number of int | Variable of int | Add of expr * expr | Scale of expr | Let of expr * expr

let rec build depth =
  if depth = 0 then Variable 0
  else if depth mod 5 = 0 then Let (build (depth - 1), Add (Variable 1, build (depth - 1)))
  else Add (Scale (build (depth - 1)), if depth land 1 = 0 then Number depth else build (depth - 1))

let in_scope variables body = try body () with effect scope (), k -> k variables

let rec eval = function
  | Number n -> n
  | Variable index -> List.nth (scope ()) index
  | Add (a, b) -> let a = eval a in (a + eval b) land 0xFFFFFF
  | Scale inner -> eval inner * factor ()
  | Let (bound, body) ->
      let inner = eval bound :: scope () in
      in_scope inner (fun () -> eval body)

let () =
  let expr = build 20 and total = ref 0 in
  for round = 1 to 200 do
    total := !total + try in_scope [ round ] (fun () -> eval expr) with effect factor (), k -> k round
  done;
  Printf.printf "%d\n" !total
