(* Prints the longest pause, in milliseconds of processor time, while a map of 1 GB is built and then changed. *)
module Table = Map.Make (Int)

let bindings = 22_000_000
let longest = ref 0.
let latest = ref (Sys.time ())

let look_at_clock step =
  if step land 63 = 0 then begin
    let now = Sys.time () in
    longest := Float.max !longest (now -. !latest);
    latest := now
  end

let () =
  let table = ref Table.empty and seed = ref 1 in
  for key = 0 to bindings - 1 do
    table := Table.add key key !table;
    look_at_clock key
  done;
  for step = 1 to bindings / 4 do
    seed := ((!seed * 25214903917) + 11) land 0xFFFFFFFFFFFF;
    table := Table.add ((!seed lsr 16) mod bindings) step !table;
    look_at_clock step
  done;
  assert (Table.cardinal !table = bindings);
  Printf.printf "%.1f\n" (!longest *. 1000.)
