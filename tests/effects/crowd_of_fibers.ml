(* More fibers wait than there are stacks for. Some are nested, some deep, some dropped, and all hold values. *)
type _ Effect.t += Pause : unit Effect.t | Ask : int Effect.t

let waiting = Queue.create ()
let total = ref 0

let spawn drops task =
  match task () with
  | () -> ()
  | effect Pause, k -> if not drops then Queue.push (fun () -> Effect.Deep.continue k ()) waiting

let rec descend depth =
  if depth = 0 then (Effect.perform Pause; [])
  else
    let own = string_of_int depth in
    let rest = descend (depth - 1) in
    int_of_string own :: rest

let task number () =
  let name = string_of_int number in
  for _ = 1 to 3 do
    let depth = if number mod 97 = 0 then 300 else number mod 5 in
    let sum =
      match
        let below = descend depth in
        List.fold_left ( + ) (Effect.perform Ask) below
      with
      | sum -> sum
      | effect Ask, k -> Effect.Deep.continue k (int_of_string name)
    in
    total := !total + sum;
    if number mod 500 = 0 then spawn false (fun () -> Effect.perform Pause; total := !total + String.length name)
  done

let () =
  for number = 1 to 2500 do spawn (number mod 11 = 0) (task number) done;
  while not (Queue.is_empty waiting) do Queue.pop waiting () done;
  Printf.printf "%d\n" !total
