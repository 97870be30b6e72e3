(* Loop counters wrap at 63 bits like any other integer. *)
let near_top = Sys.opaque_identity (max_int - 2)

let rec until stop i steps = if i = stop then steps else until stop (i + 1) (steps + 1)

let () =
  for i = near_top to max_int do Printf.printf "%d " (i + 1) done;
  for i = -near_top downto min_int do Printf.printf "%d " (i - 1) done;
  let i = ref near_top in
  while !i > 0 do incr i done;
  Printf.printf "\n%d %d\n" !i (until (min_int + 2) near_top 0);
  let i = ref near_top and turns = ref 0 in
  while !i <= max_int && !turns < 5 do incr i; incr turns done;
  Printf.printf "%d %.0f\n" !i (float !i);
  let items = Array.init 5 Fun.id and sum = ref 0 in
  (try for i = 0 to 5 do sum := !sum + items.(i) done with Invalid_argument why -> print_endline why);
  (try for i = 4 downto 0 do sum := !sum + items.(i - 1) done with Invalid_argument why -> print_endline why);
  Printf.printf "%d\n" !sum
