let join a b = (a + b) land 0xffffff
let rec power x n = if n = 0 then 1 else x * power x (n - 1)
let rec real_power x n = if n = 0 then 1.0 else x *. real_power x (n - 1)

let summarise measure items =
  List.fold_left (fun (a, b) item -> let c, d = measure item in (join a c, join b d)) (0, 0) items

let largest first items = List.fold_left Int.max first items

let () =
  let items = List.init 1000 (fun i -> i * 37 mod 1009) in
  let total = ref 0 and real = ref 0.0 in
  for round = 1 to 2000 do
    let a, b = summarise (fun i -> (power i 3, i + round)) items in
    total := !total + a + b + largest round items;
    real := !real +. real_power (1.0 /. float round) 20
  done;
  Printf.printf "%d %.6f\n" !total !real
