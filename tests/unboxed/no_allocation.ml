(* With optimisation, none of these allocates in proportion to its work. *)
let check name work =
  let before = Gc.minor_words () in
  ignore (Sys.opaque_identity (work (Sys.opaque_identity 10_000)));
  Printf.printf "%s: %s\n" name (if Gc.minor_words () -. before < 100. then "none" else "allocates")

let floats = Array.init 10_000 float
let numbers = List.init 10_000 Fun.id

module Numbers = Map.Make (Int)
let squares = Numbers.of_list (List.map (fun n -> (n, n * n)) numbers)

let[@inline never] rec fibonacci n = if n < 2 then float n else fibonacci (n - 1) +. fibonacci (n - 2)
let[@inline never] divide a b = (a / b, a mod b)
let[@inline never] root x = if x < 0. then None else Some (sqrt x)
let[@inline never] norm (x, y) = (x *. x) +. (y *. y)

let total = ref 0.5
let state = ref 3L

let repeat n step = let sum = ref 0 in for i = 1 to n do sum := !sum + step i done; !sum

let () =
  check "fold over floats" (fun _ -> Array.fold_left ( +. ) 0. floats);
  check "captured float ref" (fun _ -> let sum = ref 0. in List.iter (fun n -> sum := !sum +. float n) numbers; !sum);
  check "tuple accumulator" (fun _ -> List.fold_left (fun (low, high) n -> (min low n, max high n)) (0, 0) numbers);
  check "int64 loop" (fun n -> let rec go n h = if n = 0 then h else go (n - 1) (Int64.mul h 31L) in go n 7L);
  check "float result" (fun n -> fibonacci (n / 500));
  check "tuple result" (fun n -> repeat n (fun i -> let q, r = divide n i in q + r));
  check "option result" (fun n -> repeat n (fun i -> match root (float (i - 5)) with Some x -> truncate x | None -> 0));
  check "tuple argument" (fun n -> repeat n (fun i -> truncate (norm (float i, float n))));
  check "map lookup" (fun n -> repeat n (fun i -> Option.value (Numbers.find_opt i squares) ~default:0));
  check "top-level refs" (fun n -> for i = 1 to n do total := !total +. float i; state := Int64.succ !state done; (!total, !state));
  check "local closure" (fun n -> repeat n (fun i -> if List.exists (fun j -> j = i) [ 1; 2; 3 ] then 1 else 0))
