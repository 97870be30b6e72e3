let () =
  let list = List.init 1000 (fun i -> i * 37 mod 1009) in
  let array = Array.of_list list and queue = Queue.of_seq (List.to_seq list) in
  let rec add_until stop sum = function x :: rest when x <> stop -> add_until stop (sum + x) rest | _ -> sum in
  let total = ref 0 in
  for round = 1 to 2000 do
    let count n (x : int) = if x < round then n + 1 else n in
    total := Queue.fold ( lxor ) (add_until round !total list) queue;
    total := !total + List.fold_left count 0 list + Array.fold_left count 0 array
  done;
  Printf.printf "%d\n" !total
