(* Seq pipelines, association lists and structural equality, as in solutions to puzzles. *)

let range low high = Seq.init (high - low + 1) (( + ) low)

let triples limit =
  range 1 limit
  |> Seq.flat_map (fun c -> range 1 c |> Seq.flat_map (fun b -> range 1 b |> Seq.map (fun a -> (a, b, c))))
  |> Seq.filter (fun (a, b, c) -> (a * a) + (b * b) = c * c)

let digits n = Seq.unfold (fun n -> if n = 0 then None else Some (n mod 10, n / 10)) n

let digit_powers limit =
  range 10 limit |> Seq.filter (fun n -> n = Seq.fold_left (fun sum d -> sum + (d * d * d * d * d)) 0 (digits n))

let rec orders = function
  | [] -> Seq.return []
  | items -> List.to_seq items |> Seq.flat_map (fun x -> Seq.map (List.cons x) (orders (List.filter (( <> ) x) items)))

let shortest_tour towns =
  let distance a b = ((Hashtbl.hash a lxor Hashtbl.hash b) mod 97) + 1 in
  let table = List.concat_map (fun a -> List.map (fun b -> ((a, b), distance a b)) towns) towns in
  let rec length = function a :: (b :: _ as rest) -> List.assoc (a, b) table + length rest | _ -> 0 in
  Seq.fold_left min max_int (Seq.map length (orders towns))

let () =
  Printf.printf "triples %d\n" (Seq.length (triples 420));
  Printf.printf "powers %d\n" (Seq.fold_left ( + ) 0 (digit_powers 2_000_000));
  Printf.printf "tour %d\n" (shortest_tour [ "Ayr"; "Bath"; "Cork"; "Deal"; "Ely"; "Filey"; "Goole"; "Hull" ])
