(* A loop whose first turn is written out raises at the same turn, and sees what each turn stores. *)
type grid = { mutable rows : int array array; mutable sum : int }

let[@inline never] walk grid row first last =
  for column = first to last do
    grid.rows.(row).(column) <- grid.rows.(row).(column) + grid.rows.(0).(0);
    grid.sum <- grid.sum + column
  done

let[@inline never] swap grid other last =
  for column = 0 to last do
    other.(0).(column) <- other.(0).(column) + 1;
    grid.sum <- grid.sum + grid.rows.(0).(column);
    if column = 1 then grid.rows <- other
  done

let[@inline never] find rows row wanted =
  let at = ref 0 in
  while rows.(row).(!at) <> wanted do incr at done;
  let next = ref !at in
  while rows.(row + 1).(!next) <> wanted do incr next done;
  (10 * !at) + !next

let attempt name work =
  let grid = { rows = [| [| 1; 2; 3; 4 |]; [| 5; 6; 2 |] |]; sum = 0 } in
  let outcome = match work grid with () -> "ends" | exception Invalid_argument _ -> "raises" in
  let row items = String.concat "," (List.map string_of_int (Array.to_list items)) in
  Printf.printf "%s %s: %d %s\n" name outcome grid.sum (String.concat " " (List.map row (Array.to_list grid.rows)))

let () =
  List.iter
    (fun (row, first, last) -> attempt "walk" (fun grid -> walk grid row first last))
    [ (0, 0, 3); (1, 0, 3); (2, 0, 1); (2, 1, 0); (1, -1, 2); (1, 2, 2) ];
  List.iter (fun last -> attempt "swap" (fun grid -> swap grid [| [| 10; 20; 30 |] |] last)) [ 0; 2; 3 ];
  List.iter (fun wanted -> attempt "find" (fun grid -> grid.sum <- find grid.rows 0 wanted)) [ 1; 2; 9 ]
