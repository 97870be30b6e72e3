(* Imperative grids: the game of life on a torus, a flood fill, and heat diffusion in a Bigarray. *)

let size = 192

let step grid next =
  for row = 0 to size - 1 do
    for column = 0 to size - 1 do
      let around = ref 0 in
      for dr = -1 to 1 do
        for dc = -1 to 1 do
          if (dr <> 0 || dc <> 0) && grid.((row + dr + size) mod size).((column + dc + size) mod size) then incr around
        done
      done;
      next.(row).(column) <- !around = 3 || (!around = 2 && grid.(row).(column))
    done
  done

let islands grid =
  let seen = Array.make_matrix size size false and pending = Stack.create () and count = ref 0 in
  let visit (row, column) =
    if row >= 0 && row < size && column >= 0 && column < size && grid.(row).(column) && not seen.(row).(column) then begin
      seen.(row).(column) <- true;
      Stack.push (row, column) pending
    end
  in
  Array.iteri
    (fun row ->
      Array.iteri (fun column _ ->
          visit (row, column);
          if not (Stack.is_empty pending) then incr count;
          while not (Stack.is_empty pending) do
            let r, c = Stack.pop pending in
            List.iter visit [ (r - 1, c); (r + 1, c); (r, c - 1); (r, c + 1) ]
          done))
    grid;
  !count

let diffuse grid steps =
  let open Bigarray in
  let make () = Array2.init float64 c_layout size size (fun r c -> if grid.(r).(c) then 100.0 else 0.0) in
  let rec run n (a : (float, float64_elt, c_layout) Array2.t) (b : (float, float64_elt, c_layout) Array2.t) =
    if n = 0 then a.{size / 2, size / 2}
    else begin
      for r = 1 to size - 2 do
        for c = 1 to size - 2 do
          b.{r, c} <- 0.25 *. (a.{r - 1, c} +. a.{r + 1, c} +. a.{r, c - 1} +. a.{r, c + 1})
        done
      done;
      run (n - 1) b a
    end
  in
  run steps (make ()) (make ())

let () =
  let grid = ref (Array.init size (fun r -> Array.init size (fun c -> ((r * r * 31) + (c * c * 17) + (r * c)) mod 11 < 4))) in
  let spare = ref (Array.make_matrix size size false) and total = ref 0 in
  for _ = 1 to 250 do
    step !grid !spare;
    let old = !grid in
    grid := !spare;
    spare := old;
    total := !total + islands !grid
  done;
  Printf.printf "islands %d\nheat %.6f\n" !total (diffuse !grid 1500)
