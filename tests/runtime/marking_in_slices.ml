(* Old values change places, in every way that there is to store one, while a heap too large for one slice is marked. *)
type cell = { mutable held : int list }

let count = if Sys.getenv_opt "MLC_GC_STRESS" = None then 200_000 else 2_000
let slots = Array.init count (fun i -> [ i; i ])
let cells = Array.init count (fun i -> { held = [ i; i ] })
let global = ref [ 0; 0 ]
let seed = ref 1

let below bound =
  seed := ((!seed * 1103515245) + 12345) land 0x3FFFFFFF;
  (!seed lsr 8) mod bound

let shuffle in_hand =
  let here = below (count - 4) and there = below (count - 4) in
  let taken = slots.(here) in
  (match below 5 with
  | 0 -> slots.(here) <- cells.(there).held; cells.(there).held <- taken
  | 1 -> slots.(here) <- !global; global := taken
  | 2 -> Array.blit slots (here + 1) slots here 3; slots.(here + 3) <- taken
  | 3 -> Array.fill slots here 1 cells.(there).held; cells.(there).held <- taken
  | _ -> slots.(here) <- List.map Fun.id taken);
  let next = slots.(there) in
  slots.(there) <- in_hand;
  next

let () =
  let in_hand = ref [ 0; 0 ] and litter = Array.make 1000 "" in
  for step = 1 to 10 * count do
    in_hand := shuffle !in_hand;
    litter.(step mod 1000) <- String.make 100 'x'
  done;
  let seen = Array.make count 0 in
  let see list = match list with [ a; b ] when a = b -> seen.(a) <- seen.(a) + 1 | _ -> failwith "damaged" in
  Array.iter see slots;
  Array.iter (fun cell -> see cell.held) cells;
  List.iter see [ !global; !in_hand ];
  Printf.printf "%d %b\n" seen.(0) (Array.for_all (( = ) 2) (Array.sub seen 1 (count - 1)))
