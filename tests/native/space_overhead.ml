(* A larger overhead means fewer major collections. *)
let table = Array.make 400_000 []

let collections overhead =
  Gc.set { (Gc.get ()) with space_overhead = overhead };
  Gc.full_major ();
  let before = (Gc.quick_stat ()).major_collections in
  for step = 0 to 5_000_000 do table.(step mod Array.length table) <- [ step ] done;
  (Gc.quick_stat ()).major_collections - before

let () =
  Printf.printf "%d\n" (Gc.get ()).space_overhead;
  let often = collections 20 in
  let seldom = collections 800 in
  Printf.printf "%b %d\n" (often > 2 * seldom) (Gc.get ()).space_overhead
