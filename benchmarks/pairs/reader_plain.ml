type expr = Number of int | Variable of int | Add of expr * expr | Scale of expr | Let of expr * expr

let rec build depth =
  if depth = 0 then Variable 0
  else if depth mod 5 = 0 then Let (build (depth - 1), Add (Variable 1, build (depth - 1)))
  else Add (Scale (build (depth - 1)), if depth land 1 = 0 then Number depth else build (depth - 1))

let rec eval factor scope = function
  | Number n -> n
  | Variable index -> List.nth scope index
  | Add (a, b) -> let a = eval factor scope a in (a + eval factor scope b) land 0xFFFFFF
  | Scale inner -> eval factor scope inner * factor
  | Let (bound, body) ->
      let inner = eval factor scope bound :: scope in
      eval factor inner body

let () =
  let expr = build 20 and total = ref 0 in
  for round = 1 to 200 do
    total := !total + eval round [ round ] expr
  done;
  Printf.printf "%d\n" !total
