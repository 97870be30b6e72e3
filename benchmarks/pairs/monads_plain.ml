let rec options f = function
  | [] -> Some []
  | x :: rest -> (
      match f x with None -> None | Some y -> ( match options f rest with None -> None | Some ys -> Some (y :: ys)))

let rec results f = function
  | [] -> Ok []
  | x :: rest -> (
      match f x with
      | Error e -> Error e
      | Ok y -> ( match results f rest with Error e -> Error e | Ok ys -> Ok (y :: ys)))

let () =
  let items = List.init 200 Fun.id and total = ref 0 in
  for round = 1 to 10_000 do
    (match options (fun i -> if i * round mod 1013 = 7 then None else Some (i + round)) items with
    | Some all -> total := !total + List.length all
    | None -> incr total);
    match results (fun i -> if i * round mod 1019 = 7 then Error i else Ok i) items with
    | Ok all -> total := !total + List.length all
    | Error i -> total := !total + i
  done;
  Printf.printf "%d\n" !total
