(* Loops: for-in at known types and through Iter, with folds, mutable locals and break. *)
let count_below limit items = for x in items with n = 0 do if x < limit then n + 1 else n done

let () =
  let list = List.init 1000 (fun i -> i * 37 mod 1009) in
  let array = Array.of_list list and queue = Queue.of_seq (List.to_seq list) in
  let mutable total = 0 in
  for round = 1 to 2000 do
    for x in list do
      if x = round then break;
      total <- total + x
    done;
    for x in queue do total <- total lxor x done;
    total <- total + count_below round list + count_below round array
  done;
  Printf.printf "%d\n" total
